#include <nanobind/nanobind.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "sla/cuts.hpp"
#include "sla/every_site.hpp"
#include "sla/simulator.hpp"

namespace nb = nanobind;
using namespace netnines::sla;
using netnines::ShouldStop;
using Released = nb::call_guard<nb::gil_scoped_release>;

namespace {

Element element_of(double rate, double mean, int shape, double battery) {
  const Element element{rate, mean, Shape(shape)};
  return battery > 0 ? element.behind_battery(battery) : element;
}

void construct(Model* model, Service service, std::vector<Element> elements, double period,
               std::vector<double> levels, std::vector<double> lengths) {
  if (elements.size() != service.parts_of.size())
    throw std::invalid_argument("elements do not match");
  if (lengths.empty()) lengths = {1};
  const auto logged = std::make_shared<const LoggedRepairs>(std::move(lengths));
  for (Element& element : elements) element.logged = logged;
  new (model) Model{std::move(service), std::move(elements), period, std::move(levels)};
}

bool is_up(const Service& service, bool with_all_down) {
  Reach reach(service);
  for (size_t i = 0; with_all_down && i < service.parts_of.size(); ++i) reach.fail(int(i));
  return reach.is_up();
}

auto likely_cuts(const Model& model, uint64_t seed, const ShouldStop& should_stop) {
  return CutSearch(model, seed).run(should_stop);
}

auto simulate(const Model& model, std::vector<Cut> cuts, const std::vector<double>& edges,
              size_t periods, uint64_t seed, const ShouldStop& should_stop) {
  const Forcing forcing(model, std::move(cuts));
  Tally tally = Simulator(model, forcing, seed).run(periods, edges, should_stop);
  return std::tuple(tally.periods, tally.weight_bound, std::move(tally.rows));
}

auto simulate_every_site(const Model& model, const std::vector<double>& edges, size_t periods,
                         uint64_t seed, const ShouldStop& should_stop) {
  auto tallies = EverySite(model, seed).run(periods, edges, should_stop);
  return std::tuple(tallies.periods, std::move(tallies.rows));
}

}  // namespace

NB_MODULE(_sla, m) {
  m.attr("LOGNORMAL_SIGMA") = kSigma;
  nb::class_<Element>(m, "Element").def_ro("rate", &Element::rate).def_ro("mean", &Element::mean);
  m.def("element", &element_of);
  nb::class_<Service>(m, "Service")
      .def(nb::init<std::vector<double>, std::vector<Service::Link>, const std::vector<int>&,
                    double, std::vector<std::vector<int>>>())
      .def("is_up", &is_up);
  nb::class_<Model>(m, "Model")
      .def("__init__", &construct)
      .def("likely_cuts", &likely_cuts, Released())
      .def("simulate", &simulate, Released())
      .def("simulate_every_site", &simulate_every_site, Released());
}
