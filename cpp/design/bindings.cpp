#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <bit>
#include <stdexcept>

#include "design/choices.hpp"
#include "design/loads.hpp"
#include "design/subnetworks.hpp"

namespace nb = nanobind;
using namespace netnines;

namespace {

using Table = nb::ndarray<double, nb::c_contig, nb::device::cpu>;
using Index = traffic::Index;
using Indices = traffic::Indices;
using Released = nb::call_guard<nb::gil_scoped_release>;

void require(bool condition) {
  if (!condition) throw std::invalid_argument("the table or the network is malformed");
}

template <class Record, class Row>
std::vector<Record> records(const std::vector<Row>& rows) {
  std::vector<Record> made;
  for (const Row& row : rows)
    made.push_back(std::apply([](auto... fields) { return Record{fields...}; }, row));
  return made;
}

bool factor_links(const Table& table, size_t nodes, const std::vector<std::array<size_t, 3>>& arcs,
                  const std::vector<size_t>& terminals,
                  const std::vector<std::pair<double, double>>& chances, const Settings& settings) {
  require(nodes > 0 && chances.size() < 60 && table.size() == size_t(1) << chances.size());
  std::vector<Arc> checked;
  for (auto [from, to, link] : arcs) {
    require(from < nodes && to < nodes && link < chances.size());
    checked.push_back({from, to, link});
  }
  for (size_t terminal : terminals) require(terminal < nodes);
  std::vector<Chance> links;
  for (auto [up, down] : chances) links.push_back({up, down});
  return Subnetworks(nodes, checked, terminals, links, table.data(), settings).factor_links();
}

bool factor_risks(const Table& table, const std::vector<std::tuple<Word, double, double>>& risks,
                  const Settings& settings) {
  require(std::has_single_bit(table.size()));
  std::vector<Risk> listed;
  for (auto [links, up, down] : risks) listed.push_back({links, {up, down}});
  const std::vector<Chance> links(size_t(std::countr_zero(table.size())));
  return Subnetworks(1, {}, {}, links, table.data(), settings).factor_risks(listed);
}

bool evaluate_choices(const Table& table, const Diagram& diagram, const std::vector<int>& switches,
                      const Settings& settings) {
  require(switches.size() < 40 && table.size() == size_t(3) << switches.size());
  return Choices(diagram, switches, settings).evaluate(table.data());
}

bool route_each(const Table& table, size_t nodes,
                const std::vector<std::tuple<Index, Index, double, double, double>>& arcs,
                const std::vector<std::tuple<Index, Index, double, double>>& demands,
                const std::vector<Indices>& risks,
                const std::vector<std::pair<Indices, Index>>& bundles,
                const std::vector<Indices>& scenarios, const ShouldStop& stop) {
  require(table.size() == scenarios.size() * (arcs.size() + 1));
  std::vector<traffic::Element> elements;
  for (const Indices& taken : risks) elements.push_back({1, 0, 0, taken});
  const traffic::Model model(nodes, records<traffic::Arc>(arcs), records<traffic::Demand>(demands),
                             std::move(elements), records<traffic::Bundle>(bundles));
  return traffic::route_each(model, scenarios, table.data(), stop);
}

}  // namespace

NB_MODULE(_design, m) {
  nb::module_::import_("netnines.engine._sweep");  // registers Diagram and Settings
  m.def("factor_links", &factor_links, Released());
  m.def("factor_risks", &factor_risks, Released());
  m.def("evaluate_choices", &evaluate_choices, Released());
  m.def("route_each", &::route_each, Released());
}
