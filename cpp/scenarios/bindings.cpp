#include <nanobind/nanobind.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include "scenarios/bounds.hpp"
#include "scenarios/monte_carlo.hpp"

namespace nb = nanobind;
using namespace netnines::scenarios;
using Released = nb::call_guard<nb::gil_scoped_release>;

namespace {

std::vector<int> cut_at(const Found& found, std::size_t index) {
  const auto elements = found.cuts.of(found.cuts.list.at(index));
  return {elements.begin(), elements.end()};
}

std::vector<int> single_points(const Found& found) {
  std::vector<int> elements;
  for (const auto& cut : found.cuts.list)
    if (cut.size == 1) elements.push_back(found.cuts.elements[cut.begin]);
  return elements;
}

}  // namespace

NB_MODULE(_scenarios, m) {
  nb::class_<RiskGraph>(m, "RiskGraph")
      .def(nb::init<int, const std::vector<std::pair<int, int>>&, const std::vector<bool>&,
                    std::vector<std::vector<int>>, const std::vector<int>&, bool>())
      .def_rw("customers", &RiskGraph::customers)
      .def_rw("affecting", &RiskGraph::affecting);
  nb::class_<Chances>(m, "Chances")
      .def(nb::init<const std::vector<std::pair<double, double>>&, double>());
  nb::class_<Found>(m, "Found")
      .def("__len__", [](const Found& found) { return found.cuts.list.size(); })
      .def("__getitem__", &cut_at)
      .def("single_points", &single_points)
      .def_ro("likeliest_omitted", &Found::likeliest_omitted)
      .def_ro("scenarios", &Found::scenarios)
      .def_ro("stopped", &Found::stopped)
      .def_ro("short_of_memory", &Found::short_of_memory);
  nb::class_<Bounds>(m, "Bounds")
      .def_ro("up", &Bounds::up)
      .def_ro("down", &Bounds::down)
      .def_ro("unknown", &Bounds::unknown)
      .def_ro("rounding", &Bounds::rounding)
      .def_ro("birnbaum", &Bounds::birnbaum);
  nb::class_<SiteBounds>(m, "SiteBounds")
      .def_ro("stopped", &SiteBounds::stopped)
      .def_ro("chances", &SiteBounds::chances)
      .def_ro("outages", &SiteBounds::outages)
      .def_ro("mean", &SiteBounds::mean);
  nb::class_<MonteCarlo>(m, "MonteCarlo")
      .def(nb::init<const RiskGraph&, const Chances&, const std::vector<int>&>(),
           nb::keep_alive<1, 2>())
      .def("chance_of_a_failure", &MonteCarlo::chance_of_a_failure)
      .def("draw", &MonteCarlo::draw, Released());
  m.def("find_cuts", &find_cuts, Released());
  m.def("bounds_for_all", &bounds_for_all, Released());
  m.def("bounds_for_sites", &bounds_for_sites, Released());
}
