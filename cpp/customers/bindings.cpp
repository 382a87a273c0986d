#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include "customers/cut_off_count.hpp"
#include "customers/likeliest_cuts.hpp"
#include "customers/likely_scenarios.hpp"
#include "customers/outage_sizes.hpp"
#include "customers/random_customer.hpp"
#include "customers/splitting.hpp"
#include "graphs/forest.hpp"

namespace nb = nanobind;
using namespace netnines;

namespace {

using Released = nb::call_guard<nb::gil_scoped_release>;
using Order = std::vector<int>;
using CountingPlan = DrawingPlan<CutOffCount>;
using ServedSitesPlan = PlanOf<ServedSites, 1, 2>;

template <class T>
using Array = nb::ndarray<T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

template <class T>
std::span<T> span_of(const Array<T>& array) {
  return {array.data(), array.size()};
}

Plan* random_customer_plan(const Graph& graph, const Order& order,
                           const std::vector<double>& customers) {
  if (std::find(graph.directed.begin(), graph.directed.end(), true) != graph.directed.end())
    return new CountingPlan({graph, order, customers});
  return new DrawingPlan<RandomCustomer, 2, 3>({graph, order, customers});
}

Plan* cut_off_count_plan(const Graph& graph, const Order& order, const std::vector<Word>& customers,
                         Word threshold) {
  return new CountingPlan({graph, order, customers, threshold});
}

ScenarioBounds likely_scenarios(const AccessNetwork& network, const FailingElements& elements,
                                double threshold, double cutoff, double coarser, size_t most,
                                const Settings& settings) {
  Graph::require(threshold > 0 && cutoff > 0 && coarser > 0);
  return LikelyScenarios(network, elements, threshold, settings).search(cutoff, coarser, most);
}

std::optional<OutageSizes> outage_sizes(const ServedSitesPlan& plan, const Diagram& diagram,
                                        const std::vector<double>& customers,
                                        const std::vector<double>& frequencies, double most_cells,
                                        const Settings& settings) {
  return SizesPass(plan.rule(), diagram, customers, frequencies).run(most_cells, settings);
}

std::vector<double> splitting_shares(const AccessNetwork& network, const FailingElements& elements,
                                     double threshold, const std::vector<double>& levels,
                                     size_t batches, Word seed, const Settings& settings) {
  Graph::require(batches > 0);
  return Splitting(network, elements, threshold, seed).shares(levels, batches, settings);
}

}  // namespace

NB_MODULE(_customers, m) {
  nb::module_::import_("netnines.engine._sweep");
  m.def("random_customer_plan", &random_customer_plan);
  m.def("cut_off_count_plan", &cut_off_count_plan);
  m.def("likeliest_cuts", &likeliest_cuts, Released());
  nb::class_<OutageSizes>(m, "OutageSizes")
      .def_ro("customers", &OutageSizes::customers)
      .def_ro("chances", &OutageSizes::chances)
      .def_ro("slopes", &OutageSizes::slopes);
  nb::class_<ServedSitesPlan, Plan>(m, "ServedSitesPlan")
      .def("__init__",
           [](ServedSitesPlan* self, const Graph& graph, const Order& order) {
             new (self) ServedSitesPlan({graph, order});
           })
      .def("outage_sizes", &outage_sizes, Released());
  nb::class_<AccessNetwork>(m, "AccessNetwork")
      .def(nb::init<std::vector<size_t>, std::vector<std::array<size_t, 3>>, std::vector<size_t>,
                    std::vector<double>, std::vector<bool>>());
  nb::class_<FailingElements>(m, "FailingElements")
      .def(nb::init<std::vector<std::pair<double, double>>, std::vector<LostCustomers::Parts>,
                    std::vector<double>>());
  nb::class_<ScenarioBounds>(m, "ScenarioBounds")
      .def_ro("down", &ScenarioBounds::down)
      .def_ro("unknown", &ScenarioBounds::unknown)
      .def_ro("lower", &ScenarioBounds::lower)
      .def_ro("upper", &ScenarioBounds::upper)
      .def_ro("cuts", &ScenarioBounds::cuts)
      .def_ro("omitted", &ScenarioBounds::omitted)
      .def_ro("scenarios", &ScenarioBounds::scenarios)
      .def_ro("finished", &ScenarioBounds::finished);
  m.def("likely_scenarios", &likely_scenarios, Released());
  m.def("losses_of_all_sets", &losses_of_all_sets, Released());
  m.def("splitting_shares", &splitting_shares, Released());
  m.def("take_off_leaves", [](Array<const Index> ends, Array<const bool> kept, Array<Index> order,
                              Array<Index> links) {
    return take_off_leaves(span_of(ends), span_of(kept), span_of(order), span_of(links));
  });
  m.def("accumulate", [](Array<const Index> nodes, Array<const Index> parents,
                         Array<const double> factors, Array<double> values, bool down) {
    accumulate(span_of(nodes), span_of(parents), span_of(factors), span_of(values), down);
  });
}
