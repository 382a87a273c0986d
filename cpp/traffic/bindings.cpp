#include <nanobind/nanobind.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "traffic/optimal.hpp"
#include "traffic/shortest.hpp"
#include "traffic/study.hpp"

namespace nb = nanobind;
using namespace netnines::traffic;

namespace {

using Released = nb::call_guard<nb::gil_scoped_release>;
using Arcs = std::vector<std::tuple<Index, Index, double, double, double>>;
using Demands = std::vector<std::tuple<Index, Index, double, double, Index>>;
using Bundles = std::vector<std::pair<Indices, Index>>;
using Elements = std::vector<std::tuple<double, double, double, Indices>>;

Model model_of(size_t nodes, const Arcs& arcs, const Demands& demands, const Elements& elements,
               const Bundles& bundles) {
  std::vector<Arc> own_arcs;
  std::vector<Demand> own_demands;
  std::vector<Element> own_elements;
  std::vector<Bundle> own_bundles;
  for (auto [tail, head, capacity, metric, latency] : arcs)
    own_arcs.push_back({tail, head, capacity, metric, latency});
  for (auto [source, target, amount, max_latency, rank] : demands)
    own_demands.push_back({source, target, amount, max_latency, rank});
  for (const auto& [up, down, rate, taken] : elements)
    own_elements.push_back({up, down, rate, taken});
  for (const auto& [members, min_links] : bundles) own_bundles.push_back({members, min_links});
  return Model(nodes, std::move(own_arcs), std::move(own_demands), std::move(own_elements),
               std::move(own_bundles));
}

template <class Routing>
void bind_study(nb::module_& m, const char* name) {
  using Own = Study<Routing>;
  nb::class_<Own>(m, name)
      .def("__init__",
           [](Own* self, size_t nodes, const Arcs& arcs, const Demands& demands,
              const Elements& elements, const Bundles& bundles, size_t verdict_bytes) {
             new (self) Own(model_of(nodes, arcs, demands, elements, bundles), verdict_bytes);
           })
      .def("start", &Own::start, Released())
      .def("fail_each", &Own::fail_each, Released())
      .def("top", &Own::top, Released())
      .def("slice",
           [](Own& self, const nb::bytes& forks, size_t number, size_t slices, const Pass& pass,
              const netnines::ShouldStop& stop, const Solver& solver) {
             const std::string_view bytes(forks.c_str(), forks.size());
             nb::gil_scoped_release released;
             return self.slice(unpacked(bytes), number, slices, pass, stop, solver);
           })
      .def("dropped", &Own::dropped, Released())
      .def("count_bad", &Own::count_bad, Released());
}

}  // namespace

NB_MODULE(_traffic, m) {
  nb::class_<Pass>(m, "Pass").def(
      nb::init<double, double, size_t, size_t, std::uint64_t, bool, bool, size_t>());
  nb::class_<Tally>(m, "Tally")
      .def_ro("up", &Tally::up)
      .def_ro("down", &Tally::down)
      .def_ro("down_open", &Tally::down_open)
      .def_ro("loss", &Tally::loss)
      .def_ro("loss_open", &Tally::loss_open)
      .def_ro("frequency", &Tally::frequency)
      .def_ro("frequency_open", &Tally::frequency_open)
      .def_ro("repairs_untried", &Tally::repairs_untried)
      .def_ro("down_unnamed", &Tally::down_unnamed)
      .def_ro("demands", &Tally::demands)
      .def_ro("demands_open", &Tally::demands_open)
      .def_ro("dropped", &Tally::dropped)
      .def_ro("dropped_open", &Tally::dropped_open)
      .def_ro("dropped_when_open", &Tally::dropped_when_open)
      .def_ro("ranks_down", &Tally::ranks_down)
      .def_ro("ranks_dropped", &Tally::ranks_dropped)
      .def_ro("harm", &Tally::harm)
      .def_ro("help", &Tally::help)
      .def_ro("harm_open", &Tally::harm_open)
      .def_ro("heaviest_left", &Tally::heaviest_left)
      .def_ro("scenarios", &Tally::scenarios)
      .def_ro("screened", &Tally::screened)
      .def_ro("causes", &Tally::causes)
      .def_ro("draws_ran_out", &Tally::draws_ran_out)
      .def_ro("draws", &Tally::draws)
      .def_prop_ro("forks", [](const Tally& tally) {
        const std::string bytes = packed(tally.forks);
        return nb::bytes(bytes.data(), bytes.size());
      });
  bind_study<ShortestRouting>(m, "Shortest");
  bind_study<OptimalRouting>(m, "Optimal");
}
