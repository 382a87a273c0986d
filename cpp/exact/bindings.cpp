#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "exact/all_pairs.hpp"
#include "exact/in_place.hpp"
#include "exact/subsets.hpp"

namespace nb = nanobind;
using namespace netnines;

namespace {

using Pairs = std::vector<std::pair<double, double>>;
using Answer = std::tuple<double, double, std::vector<double>>;  // up, down, importances

std::vector<Chance> chances_of(const Pairs& pairs) {
  std::vector<Chance> chances;
  for (auto [up, down] : pairs) chances.push_back({up, down});
  return chances;
}

// Nothing at a limit: the capped sweep then makes do with what there is.
template <class Method>
auto within_limits(const Pairs& pairs, Method method)
    -> std::optional<decltype(method(chances_of(pairs)))> {
  try {
    return method(chances_of(pairs));
  } catch (const OverLimit&) {
  } catch (const std::bad_alloc&) {
  }
  return {};
}

std::optional<Answer> by_subsets(size_t nodes, const std::vector<Graph::Ends>& ends,
                                 const Pairs& pairs, const std::vector<int>& terminals,
                                 bool importance, const Settings& settings) {
  return within_limits(pairs, [&](const std::vector<Chance>& chances) {
    SubsetRecurrence recurrence(nodes, ends, chances, terminals, settings);
    const auto [up, down] = recurrence.availability();
    return Answer(up, down, importance ? recurrence.importance() : std::vector<double>());
  });
}

std::optional<Answer> in_place(const Graph& graph, const std::vector<int>& link_order,
                               const Pairs& pairs, const Settings& settings) {
  return within_limits(pairs, [&](const std::vector<Chance>& chances) {
    const auto [up, down] = InPlaceSweep(graph, settings).run(link_order, chances);
    return Answer(up, down, {});
  });
}

std::optional<std::vector<double>> all_pairs(const std::vector<Graph::Ends>& links,
                                             const Pairs& of_links, const Pairs& of_nodes,
                                             const std::vector<int>& terminals, bool perfect,
                                             size_t most_blocks, const Settings& settings) {
  return within_limits(of_links, [&](const std::vector<Chance>& chances) {
    return AllPairs(links, chances, chances_of(of_nodes), most_blocks, settings)
        .apart(terminals, of_nodes.size(), perfect);
  });
}

}  // namespace

NB_MODULE(_exact, m) {
  m.attr("MOST_NODES") = SubsetRecurrence::kMostNodes;
  m.def("all_pairs", &all_pairs, nb::call_guard<nb::gil_scoped_release>());
  m.def("by_subsets", &by_subsets, nb::call_guard<nb::gil_scoped_release>());
  m.def("in_place", &in_place, nb::call_guard<nb::gil_scoped_release>());
}
