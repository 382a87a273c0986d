#include <nanobind/nanobind.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <stdexcept>

#include "protect/pair_search.hpp"

namespace nb = nanobind;
using namespace netnines;
using namespace netnines::protect;

namespace {

void require(bool condition) {
  if (!condition) throw std::invalid_argument("the network or the circuit is malformed");
}

void build(Graph* graph, Index nodes,
           const std::vector<std::tuple<Index, Index, double, Indices>>& arcs,
           const std::vector<double>& weights) {
  std::vector<Arc> checked;
  for (const auto& [tail, head, latency, elements] : arcs) {
    require(tail < nodes && head < nodes && latency >= 0);
    for (Index each : elements) require(each < weights.size());
    checked.push_back({tail, head, latency, elements});
  }
  for (double weight : weights) require(weight >= 0);
  new (graph) Graph(nodes, std::move(checked), weights);
}

Pair best_pair(const Graph& graph, Index source, Index target, const Indices& at_ends,
               double most_latency, std::size_t most_bytes, const ShouldStop& should_stop) {
  require(source < graph.in.size() && target < graph.in.size() && source != target);
  for (Index each : at_ends) require(each < graph.weights.size());
  StopCheck stop(should_stop);
  return PairSearch(graph, source, target, at_ends, most_latency, most_bytes, stop).run();
}

}  // namespace

NB_MODULE(_protect, m) {
  nb::class_<Pair>(m, "Pair")
      .def_ro("working", &Pair::working)
      .def_ro("partner", &Pair::partner)
      .def_ro("least_latency", &Pair::least_latency)
      .def_prop_ro("optimal", [](const Pair& pair) { return pair.ending == Ending::kOptimal; })
      .def_prop_ro("out_of_memory",
                   [](const Pair& pair) { return pair.ending == Ending::kOutOfMemory; });
  nb::class_<Graph>(m, "Graph")
      .def("__init__", &build)
      .def("best_pair", &best_pair, nb::call_guard<nb::gil_scoped_release>());
}
