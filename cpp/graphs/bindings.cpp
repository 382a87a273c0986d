#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include "graphs/blocks.hpp"
#include "graphs/history.hpp"

namespace nb = nanobind;
using namespace netnines;

namespace {

using Counts = nb::ndarray<int64_t, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using UpTimes = nb::ndarray<int32_t, nb::shape<-1, 4>, nb::c_contig, nb::device::cpu>;

void lost_at_each_step(const UpTimes& rows, const Counts& weights, const Counts& lost) {
  std::vector<UpTime> edges(rows.shape(0));
  for (size_t at = 0; at < edges.size(); ++at)
    edges[at] = {rows(at, 0), rows(at, 1), rows(at, 2), rows(at, 3)};
  History({weights.data(), weights.size()}, {lost.data(), lost.size()})
      .replay(edges, 0, static_cast<int32_t>(lost.size()));
}

}  // namespace

NB_MODULE(_graphs, m) {
  m.def("connected_components", &connected_components, nb::call_guard<nb::gil_scoped_release>());
  m.def("lost_at_each_step", &lost_at_each_step, nb::call_guard<nb::gil_scoped_release>());
  m.def("blocks_from", [](int root, size_t node_count, const std::vector<Graph::Ends>& ends) {
    nb::list blocks;
    each_block(root, node_count, ends, [&](int entry, const auto& nodes, const auto& links) {
      blocks.append(nb::make_tuple(entry, nodes, links));
    });
    return blocks;
  });
}
