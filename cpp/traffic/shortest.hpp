// Shortest-path routing with equal splits at each hop (ECMP). A failure reroutes, for each target,
// only the demands that start upstream of it.
#pragma once

#include <memory>

#include "traffic/delivery.hpp"
#include "traffic/paths.hpp"

namespace netnines::traffic {

class ShortestRouting {
 public:
  // How much less a scenario is worth routing once it is known to be bad.
  static constexpr double kWorthWhenBad = 0.25;
  static constexpr bool kHasDetours = true;  // a demand's route does not depend on the others

  explicit ShortestRouting(const Model& model)
      : model_(model),
        paths_(model),
        arcs_down_(model),
        loads_(model.arcs.size() * model.ranks),
        delivery_(model),
        is_unmet_(model.demands.size()) {}

  // Routes with everything up. Returns false if it was stopped.
  bool start(StopCheck& stop) {
    auto index = std::make_shared<DemandIndex>();
    index->first.assign(model_.targets.size() * model_.nodes, kNone);
    index->next.resize(model_.demands.size());
    index->target.resize(model_.demands.size());
    for (size_t t = 0; t < model_.targets.size(); ++t)
      for (Index d : model_.demands_to[t]) {
        index->next[d] =
            std::exchange(index->first[t * model_.nodes + model_.demands[d].source], d);
        index->target[d] = Index(t);
        if (model_.demands[d].max_latency < kInfinity) index->limited.push_back(d);
      }
    index_ = index;
    paths_.allocate(!index->limited.empty());
    loads_.assign(loads_.size(), {});
    cut_off_.clear();
    for (size_t t = 0; t < model_.targets.size(); ++t) {
      if (stop.expired()) return false;
      paths_.select(t);
      for (Index node = 0; node < model_.nodes; ++node)
        paths_.enter(node, node != model_.targets[t]);
      find_demands(t);
      reroute_region();
      paths_.leave_region();
      paths_.forget();
    }
    return true;
  }

  bool judge(const Indices& down, bool, StopCheck&, const Solver&, Verdict& verdict) {
    move_to(down);
    verdict.clear();
    for (Index d : cut_off_) add_unmet(d, verdict);
    verdict.is.cut_off = Index(cut_off_.size());
    add_late(verdict);
    const bool has_witness = !verdict.unmet.empty();
    Index fullest = kNone;
    float most = 0;  // narrow, so that the order of the failures cannot break a tie
    delivery_.clear();
    for (Index a = 0; a < model_.arcs.size(); ++a) {
      const Flow all = flow_on(a);
      if (!all.paths) continue;
      model_.add_risks(a, verdict.hot);
      if (!overloads(all.amount, a)) continue;
      const float fullness = float(all.amount / model_.arcs[a].capacity);
      if (fullness > most) fullest = a, most = fullness;
      share_out(a);
      for_each_crossing(a, [&] {
        for (Index d : found_)
          if (delivery_.drop(a, model_.demands[d].rank) > 0) add_unmet(d, verdict);
        return true;
      });
    }
    if (!has_witness && fullest != kNone) find_witness(fullest, verdict.witness);
    sum_up(verdict);
    return true;
  }

  // The load on an arc in the scenario last judged.
  double load(Index arc) const { return flow_on(arc).amount; }

 private:
  using Flow = ShortestPaths::Flow;

  struct DemandIndex {
    Indices first, next;  // lists of demands, by target and source
    Indices target;       // by demand, its place among the targets
    Indices limited;
  };
  struct Level {
    ShortestPaths::Mark mark;
    size_t cut_off;
    std::vector<Flow> loads;
  };

  bool overloads(double amount, Index arc) const {
    return amount > model_.arcs[arc].capacity * (1 + kRounding);
  }

  Flow& load_of(Index arc, Index rank) { return loads_[arc * model_.ranks + rank]; }

  Flow flow_on(Index arc) const {
    Flow all;
    for (Index rank = 0; rank < model_.ranks; ++rank)
      if (const Flow& own = loads_[arc * model_.ranks + rank]; own.paths) all.add(own);
    return all;
  }

  // Serves the priorities in order. Each gets the room that those before it leave.
  void share_out(Index arc) {
    double offered = 0;
    for (Index rank = 0; rank < model_.ranks; ++rank) {
      const Flow& own = load_of(arc, rank);
      if (!own.paths || !overloads(offered += own.amount, arc)) continue;
      const double excess = offered - model_.arcs[arc].capacity;
      delivery_.set_drop(arc, rank, excess < own.amount ? excess / own.amount : 1);
    }
  }

  // Lists in `found_` the demands that start in the region.
  void find_demands(size_t t) {
    found_.clear();
    const Index* first = &index_->first[t * model_.nodes];
    for (Index node : paths_.region())
      for (Index d = first[node]; d != kNone; d = index_->next[d]) found_.push_back(d);
  }

  // Calls `carry` with an arc, a rank and a flow.
  template <class Carry>
  void send_found(Carry carry) {
    for (Index rank = 0; rank < model_.ranks; ++rank) {
      auto carry_rank = [&](Index arc, Flow flow) { carry(arc, rank, flow); };
      for (Index d : found_)
        if (const Demand& demand = model_.demands[d]; demand.rank == rank)
          paths_.send(demand.source, {demand.amount, 1}, carry_rank);
      paths_.split(carry_rank);
    }
  }

  void reroute_region() {
    paths_.mend_region(arcs_down_.counts());
    for (Index d : found_)
      if (!paths_.reaches(model_.demands[d].source)) cut_off_.push_back(d);
    send_found([&](Index arc, Index rank, Flow flow) { load_of(arc, rank).add(flow); });
  }

  // Paths that no demand takes are left broken, until a later failure moves some demand.
  void fail(Index element) {
    if (levels_.size() == down_.size()) levels_.emplace_back();
    Level& level = levels_[down_.size()];
    level.mark = paths_.mark(), level.cut_off = cut_off_.size(), level.loads = loads_;
    down_.push_back(element);
    const auto arcs = arcs_down_.fail(element);
    for (size_t t = 0; t < model_.targets.size(); ++t) {
      paths_.select(t);
      paths_.enter_upstream_of(arcs);
      find_demands(t);
      if (!found_.empty()) {
        paths_.enter_upstream_of(arcs_down_.arcs());
        send_found([&](Index arc, Index rank, Flow flow) { load_of(arc, rank).add(flow.negated()); });
        reroute_region();
      }
      paths_.leave_region();
    }
  }

  void move_to(const Indices& down) {
    for (const size_t kept = common_prefix(down_, down); down_.size() > kept; down_.pop_back()) {
      Level& level = levels_[down_.size() - 1];
      paths_.undo_to(level.mark);
      cut_off_.resize(level.cut_off);
      loads_.swap(level.loads);
      arcs_down_.repair_last();
    }
    while (down_.size() < down.size()) fail(down[down_.size()]);
  }

  // A target at a time, finds the demands that cross the arc and calls `visit`, until it is false.
  template <class Visit>
  void for_each_crossing(Index arc, Visit visit) {
    for (size_t t = 0; t < model_.targets.size(); ++t) {
      paths_.select(t);
      if (!paths_.on_path(arc)) continue;
      paths_.enter_upstream_of({&arc, 1});
      find_demands(t);
      paths_.leave_region();
      if (!visit()) return;
    }
  }

  // The paths of enough demands to overload the arc. While they are whole, nothing moves them.
  void find_witness(Index full, ElementSet& witness) {
    double amount = 0;
    for_each_crossing(full, [&] {
      send_found([&](Index arc, Index, Flow flow) {
        model_.add_risks(arc, witness);
        if (arc == full) amount += flow.amount;
      });
      return !overloads(amount, full);
    });
  }

  // The paths of the first late demand are a witness, unless one that is cut off came before.
  void add_late(Verdict& verdict) {
    for (Index d : index_->limited) {
      const Demand& demand = model_.demands[d];
      paths_.select(index_->target[d]);
      if (paths_.latency(demand.source) <= demand.max_latency * (1 + kRounding)) continue;
      if (verdict.unmet.empty()) {
        found_ = {d};
        send_found([&](Index arc, Index, Flow) { model_.add_risks(arc, verdict.witness); });
      }
      add_unmet(d, verdict);
    }
  }

  void add_unmet(Index d, Verdict& verdict) {
    if (!is_unmet_[d]) is_unmet_[d] = 1, verdict.unmet.push_back(d);
  }

  void sum_up(Verdict& verdict) {
    const auto rest = verdict.unmet.begin() + verdict.is.cut_off;
    std::sort(verdict.unmet.begin(), rest);  // for sums that do not depend on the failures' order
    verdict.is.bad = !verdict.unmet.empty();
    if (verdict.is.bad) verdict.dropped_by_rank.resize(model_.ranks);
    double lost = 0, dropped = 0;
    for (size_t i = 0; i < verdict.unmet.size(); ++i) {
      const Index d = verdict.unmet[i];
      const Demand& demand = model_.demands[d];
      is_unmet_[d] = 0;
      lost += demand.amount;
      if (i < verdict.is.cut_off) verdict.is.lasting_loss = lost / model_.total;
      paths_.select(index_->target[d]);
      const double amount = demand.amount * delivery_.share_dropped(demand, paths_);
      dropped += amount;
      verdict.dropped_by_rank[demand.rank] += amount / model_.total;
    }
    verdict.is.lost = lost / model_.total;
    verdict.is.dropped = dropped / model_.total;
  }

  const Model& model_;
  std::shared_ptr<const DemandIndex> index_;
  ShortestPaths paths_;
  Indices down_, cut_off_;
  ArcsDown arcs_down_;
  std::vector<Flow> loads_;  // by arc and rank
  Delivery delivery_;
  std::vector<Level> levels_;
  Indices found_, is_unmet_;
};

}  // namespace netnines::traffic
