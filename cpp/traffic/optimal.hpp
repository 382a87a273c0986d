// Routing that carries the most. A mended flow that fits, or an earlier proof that none does, saves
// solving the linear programme.
#pragma once

#include <memory>
#include <mutex>

#include "traffic/balance.hpp"
#include "traffic/flows.hpp"

namespace netnines::traffic {

// Any lengths on the arcs bound what can be carried, by weak duality:
//   lost >= sum(amount * min(1, distance)) - sum(capacity * length of the arcs that are up).
class MetricInequalities {
 public:
  explicit MetricInequalities(const Model& model) : model_(model), using_(model.arcs.size()) {}

  // Keeps it only if it proves a loss with those arcs down.
  void add(const std::vector<double>& lengths, const Indices& arcs_down) {
    double loss = 0;
    for (size_t t = 0; t < model_.targets.size(); ++t) {
      const std::vector<double> distance = distances_to(model_.targets[t], lengths);
      for (Index d : model_.demands_to[t])
        loss += model_.demands[d].amount * distance[model_.demands[d].source];
    }
    double room = 0;
    for (Index a = 0; a < lengths.size(); ++a)
      if (lengths[a] > 0 && !std::binary_search(arcs_down.begin(), arcs_down.end(), a))
        room += model_.arcs[a].capacity * lengths[a];
    std::lock_guard lock(mutex_);
    if (loss <= room * (1 + kRounding) || loss_with_all_up_.size() == kMost) return;
    for (Index a = 0; a < lengths.size(); ++a) {
      const double volume = model_.arcs[a].capacity * lengths[a];
      if (volume > 0) loss -= volume, using_[a].emplace_back(loss_with_all_up_.size(), volume);
    }
    loss_with_all_up_.push_back(loss);
  }

  double least_loss(const Indices& arcs_down) const {
    std::lock_guard lock(mutex_);
    std::vector<double> losses = loss_with_all_up_;
    for (Index a : arcs_down)
      for (auto [proof, volume] : using_[a]) losses[proof] += volume;
    return losses.empty() ? 0 : *std::max_element(losses.begin(), losses.end());
  }

 private:
  static constexpr size_t kMost = 4096;

  std::vector<double> distances_to(Index target, const std::vector<double>& lengths) const {
    std::vector<double> distance(model_.nodes, 1);
    NodeQueue queue;
    queue.push(distance[target] = 0, target);
    while (!queue.empty()) {
      const auto [reached, node] = queue.pop();
      if (reached > distance[node]) continue;
      for (const auto& step : model_.in[node])
        if (reached + lengths[step.arc] < distance[step.node])
          queue.push(distance[step.node] = reached + lengths[step.arc], step.node);
    }
    return distance;
  }

  const Model& model_;
  mutable std::mutex mutex_;
  std::vector<double> loss_with_all_up_;
  std::vector<std::vector<std::pair<size_t, double>>> using_;
};

class OptimalRouting {
 public:
  static constexpr double kWorthWhenBad = 1.0 / 64;  // it then takes a linear programme
  static constexpr bool kHasDetours = false;

  explicit OptimalRouting(const Model& model)
      : model_(model), flows_(model), proofs_(std::make_shared<MetricInequalities>(model)) {}

  // Judging the scenario with nothing down then mends this flow, for all copies to start from.
  bool start(StopCheck& stop) {
    if (!flows_.start(stop)) return false;
    const bool is_large = model_.targets.size() * model_.arcs.size() >= kManyVariables;
    if (is_large && !flows_.relieve(stop)) balance(stop);
    return true;
  }

  // Without `settle`, a proof that the scenario is bad will do. Returns false if it cannot tell.
  bool judge(const Indices& down, bool settle, StopCheck& stop, const Solver& solver,
             Verdict& verdict) {
    verdict.clear();
    const size_t kept = common_prefix(flows_.down(), down);
    while (flows_.down().size() > kept) flows_.repair_last();
    double proved = proved_loss(down);
    if (proved > 0 && !settle) return unsettled(proved, verdict);
    while (flows_.down().size() < down.size()) {
      flows_.fail(down[flows_.down().size()]);
      // The scenarios below this one all start from its flow, so a good one is worth finding.
      if (flows_.down().size() < down.size() && !flows_.relieve(stop) &&
          !proved_loss(flows_.down()) && !flows_.cut_off())
        solve(solver);
    }
    const double cut_off = flows_.cut_off();
    const bool hopeless = proved > cut_off + resolution();
    proved = std::max(proved, cut_off);
    if ((!hopeless || settle) && flows_.relieve(stop))
      return settled(cut_off, flows_.exact_loads(), verdict);
    if (!proved) {
      proofs_->add(flows_.tightest_cut(), arcs_of(down));
      proved = proved_loss(down);
    }
    if (proved > 0 && !settle) return unsettled(proved, verdict);
    const auto solution = solve(solver);
    if (!solution) return proved > 0 && unsettled(proved, verdict);
    const auto& [lost, flows, prices] = *solution;
    std::vector<double> loads(model_.arcs.size());
    for (size_t i = 0; i < flows.size(); ++i) loads[i % loads.size()] += flows[i];
    return settled(lost > cut_off + resolution() ? lost : cut_off, loads, verdict);
  }

  double load(Index arc) const { return flows_.load(arc); }

 private:
  static constexpr size_t kManyVariables = 20000, kMostSweeps = 200;

  double resolution() const { return 1e-10 * model_.total; }

  // Until the flow fits or is proved not to. The aim starts well below capacity, and nears it.
  void balance(StopCheck& stop) {
    Balance balance(model_, stop);
    for (size_t sweep = 0; sweep < kMostSweeps && !stop.expired(); ++sweep) {
      flows_.adopt(balance.flows());
      if (flows_.fits() || proved_loss({}) > 0) return;
      balance.sweep(1 - 1 / (10 + double(sweep)), stop);
      proofs_->add(balance.lengths(), {});
    }
  }

  Indices arcs_of(const Indices& down) const {
    ArcsDown failed(model_);
    for (Index e : down) failed.fail(e);
    Indices arcs = failed.arcs();
    std::sort(arcs.begin(), arcs.end());
    arcs.erase(std::unique(arcs.begin(), arcs.end()), arcs.end());
    return arcs;
  }

  double proved_loss(const Indices& down) const {
    const double loss = proofs_->least_loss(arcs_of(down));
    return loss > resolution() ? loss : 0;
  }

  // Keeps what the programme shows: a flow that fits, or a proof that is stronger than those held.
  std::optional<Solution> solve(const Solver& solver) {
    auto solution = solver(arcs_of(flows_.down()));
    if (!solution) return solution;
    const auto& [lost, flows, prices] = *solution;
    if (prices.size() != model_.arcs.size() ||
        flows.size() != model_.targets.size() * prices.size())
      throw std::invalid_argument("the solution does not fit the network");
    if (lost <= flows_.cut_off() + resolution())
      flows_.adopt(flows);
    else if (proved_loss(flows_.down()) < 0.9 * lost)
      proofs_->add(prices, arcs_of(flows_.down()));
    return solution;
  }

  bool unsettled(double lost, Verdict& verdict) const {
    verdict.is.bad = true, verdict.is.settled = false;
    verdict.is.lost = verdict.is.dropped = verdict.is.lasting_loss = lost / model_.total;
    return true;
  }

  // With `min_links`, the failure of an idle member may take down the members that carry traffic.
  double load_at_risk(Index arc, const std::vector<double>& loads) const {
    const Index bundle = model_.bundle_of[arc];
    if (bundle == kNone || model_.bundles[bundle].min_links == 1) return loads[arc];
    double load = 0;
    for (Index member : model_.bundles[bundle].arcs) load += loads[member];
    return load;
  }

  bool settled(double lost, const std::vector<double>& loads, Verdict& verdict) const {
    verdict.is.bad = lost > 0;
    verdict.is.lost = verdict.is.dropped = verdict.is.lasting_loss = lost / model_.total;
    double most = 0;
    for (Index e = 0; e < model_.elements.size(); ++e) {
      double carried = 0;
      for (Index a : model_.elements[e].arcs) carried += load_at_risk(a, loads);
      if (carried > 0) verdict.hot.add(e);
      most = std::max(most, carried);
    }
    verdict.is.exposure = most / model_.total;
    return true;
  }

  const Model& model_;
  Flows flows_;
  std::shared_ptr<MetricInequalities> proofs_;  // shared by all copies
};

}  // namespace netnines::traffic
