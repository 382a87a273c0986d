// A model under one routing, with all that is known of it. Once started, threads may share it.
#pragma once

#include "traffic/search.hpp"

namespace netnines::traffic {

template <class Routing>
class Study {
 public:
  // For each arc, its highest load and the element that causes it; and how many were tried.
  using WorstLoads = std::tuple<std::vector<double>, Indices, size_t>;

  Study(Model model, size_t bytes)
      : model_(std::move(model)),
        all_up_(model_),
        verdicts_(Routing::kHasDetours ? bytes / 2 : bytes),
        deepening_(model_, bytes / 2) {}

  // Routes with everything up. Gives the loads, whether that is bad, and the unmet demands.
  std::optional<std::tuple<std::vector<double>, bool, Indices>> start(const ShouldStop& should_stop,
                                                                      const Solver& solver) {
    StopCheck stop(should_stop);
    if (!all_up_.start(stop)) return {};
    Verdict verdict(model_.elements.size());
    if (!all_up_.judge({}, false, stop, solver, verdict)) return {};
    verdicts_.keep({}, verdict);
    std::vector<double> loads;
    for (Index a = 0; a < model_.arcs.size(); ++a) loads.push_back(all_up_.load(a));
    return std::tuple(loads, verdict.is.bad, verdict.unmet);
  }

  WorstLoads fail_each(const Indices& elements, const ShouldStop& should_stop,
                       const Solver& solver) {
    StopCheck stop(should_stop);
    Routing routing(all_up_);
    Verdict verdict(model_.elements.size());
    std::vector<double> worst(model_.arcs.size());
    Indices causes(worst.size());
    size_t tried = 0;
    for (Index e : elements) {
      if (stop.expired()) break;
      if (!routing.judge(checked({e}), true, stop, solver, verdict)) continue;
      verdicts_.keep({e}, verdict);
      for (Index a = 0; a < worst.size(); ++a)
        if (routing.load(a) > worst[a] * (1 + 1e-13)) worst[a] = routing.load(a), causes[a] = e;
      ++tried;
    }
    return {worst, causes, tried};
  }

  Tally top(const Pass& pass, const ShouldStop& should_stop, const Solver& solver) {
    const auto screenings = screenings_for(pass, should_stop);
    return Walk(model_, all_up_, verdicts_, screenings.get(), pass, should_stop, solver).top();
  }

  Tally slice(const Forks& forks, size_t number, size_t slices, const Pass& pass,
              const ShouldStop& should_stop, const Solver& solver) {
    const auto screenings = screenings_for(pass, should_stop);
    return Walk(model_, all_up_, verdicts_, screenings.get(), pass, should_stop, solver)
        .slice(forks, number, std::max<size_t>(slices, 1));
  }

  // How many of the states were tried, how many were bad, and how many could not be told.
  std::array<size_t, 3> count_bad(const std::vector<Indices>& states, const ShouldStop& should_stop,
                                  const Solver& solver) {
    StopCheck stop(should_stop);
    Routing routing(all_up_);
    Verdict verdict(model_.elements.size());
    std::optional<Screen> screen;
    const auto screenings = deepening_.after(0, should_stop);
    if (screenings) screen.emplace(model_, screenings->detours);
    std::vector<Screened> screened;
    std::array<size_t, 3> counts{};
    for (const Indices& state : states) {
      if (stop.expired()) break;
      ++counts[0];
      screened.clear();
      if (screen && !checked(state).empty())
        screen->judge({state.begin(), state.end() - 1}, {state.back()}, screened);
      if (!screened.empty() && (screened[0].good || screened[0].bad))
        counts[1] += screened[0].bad;
      else if (routing.judge(checked(state), false, stop, solver, verdict))
        counts[1] += verdict.is.bad;
      else
        ++counts[2];
    }
    return counts;
  }

  // The share of the traffic that does not arrive in each state, until one cannot be told.
  std::vector<double> dropped(const std::vector<Indices>& states, const ShouldStop& should_stop,
                              const Solver& solver) {
    StopCheck stop(should_stop);
    Routing routing(all_up_);
    Verdict verdict(model_.elements.size());
    std::vector<double> shares;
    for (const Indices& state : states) {
      if (stop.expired() || !routing.judge(checked(state), true, stop, solver, verdict)) break;
      if (!verdict.is.settled) break;
      shares.push_back(verdict.is.dropped);
    }
    return shares;
  }

 private:
  // The bounds on importances need each undecided branch whole, so nothing is screened for them.
  std::shared_ptr<Screenings> screenings_for(const Pass& pass, const ShouldStop& should_stop) {
    if (!Routing::kHasDetours || pass.importance) return {};
    return deepening_.after(pass.routed_before, should_stop);
  }

  Indices checked(Indices elements) const {
    for (Index e : elements)
      if (e >= model_.elements.size()) throw std::out_of_range("there is no such element");
    return elements;
  }

  const Model model_;
  Routing all_up_;
  Verdicts verdicts_;
  Deepening deepening_;
};

}  // namespace netnines::traffic
