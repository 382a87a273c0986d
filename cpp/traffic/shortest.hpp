// Shortest-path routing with equal splits at each hop (ECMP). A failure reroutes, for each target,
// only the demands that start upstream of it.
#pragma once

#include <memory>

#include "traffic/paths.hpp"

namespace netnines::traffic {

class ShortestRouting {
 public:
  // How much less a scenario is worth routing once it is known to be bad.
  static constexpr double kWorthWhenBad = 0.25;

  explicit ShortestRouting(const Model& model)
      : model_(model),
        paths_(model),
        down_count_(model.arcs.size()),
        loads_(model.arcs.size()),
        is_unmet_(model.demands.size()) {}

  // Routes with everything up. Returns false if it was stopped.
  bool start(StopCheck& stop) {
    auto index = std::make_shared<DemandIndex>();
    index->first.assign(model_.targets.size() * model_.nodes, kNone);
    index->next.resize(model_.demands.size());
    for (size_t t = 0; t < model_.targets.size(); ++t)
      for (Index d : model_.demands_to[t]) {
        index->next[d] =
            std::exchange(index->first[t * model_.nodes + model_.demands[d].source], d);
        if (model_.demands[d].max_latency < kInfinity) index->limited.emplace_back(d, t);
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
    for (Index a = 0; a < loads_.size(); ++a) {
      if (!loads_[a].paths) continue;
      model_.add_risks(a, verdict.hot);
      if (!overloads(loads_[a].amount, a)) continue;
      const float fullness = float(loads_[a].amount / model_.arcs[a].capacity);
      if (fullness > most) fullest = a, most = fullness;
      for_each_crossing(a, [&] {
        for (Index d : found_) add_unmet(d, verdict);
        return true;
      });
    }
    if (!has_witness && fullest != kNone) find_witness(fullest, verdict.witness);
    sum_up(verdict);
    return true;
  }

  // The load on an arc in the scenario last judged.
  double load(Index arc) const { return loads_[arc].paths ? loads_[arc].amount : 0; }

 private:
  using Flow = ShortestPaths::Flow;
  static constexpr Index kNone = ~Index(0);

  struct DemandIndex {
    Indices first, next;  // lists of demands, by target and source
    std::vector<std::pair<Index, size_t>> limited;
  };
  struct Level {
    ShortestPaths::Mark mark;
    size_t cut_off;
    std::vector<Flow> loads;
  };

  bool overloads(double amount, Index arc) const {
    return amount > model_.arcs[arc].capacity * (1 + kRounding);
  }

  // Lists in `found_` the demands that start in the region.
  void find_demands(size_t t) {
    found_.clear();
    const Index* first = &index_->first[t * model_.nodes];
    for (Index node : paths_.region())
      for (Index d = first[node]; d != kNone; d = index_->next[d]) found_.push_back(d);
  }

  template <class Carry>
  void send_found(Carry carry) {
    for (Index d : found_)
      paths_.send(model_.demands[d].source, {model_.demands[d].amount, 1}, carry);
    paths_.split(carry);
  }

  void reroute_region() {
    paths_.mend_region(down_count_);
    for (Index d : found_)
      if (!paths_.reaches(model_.demands[d].source)) cut_off_.push_back(d);
    send_found([&](Index arc, Flow flow) { loads_[arc].add(flow); });
  }

  // Paths that no demand takes are left broken, until a later failure moves some demand.
  void fail(Index element) {
    if (levels_.size() == down_.size()) levels_.emplace_back();
    Level& level = levels_[down_.size()];
    level.mark = paths_.mark(), level.cut_off = cut_off_.size(), level.loads = loads_;
    down_.push_back(element);
    const Indices& arcs = model_.elements[element].arcs;
    for (Index a : arcs) ++down_count_[a], arcs_down_.push_back(a);
    for (size_t t = 0; t < model_.targets.size(); ++t) {
      paths_.select(t);
      enter_upstream_of(arcs);
      find_demands(t);
      if (!found_.empty()) {
        enter_upstream_of(arcs_down_);
        send_found([&](Index arc, Flow flow) { loads_[arc].add(flow.negated()); });
        reroute_region();
      }
      paths_.leave_region();
    }
  }

  void enter_upstream_of(std::span<const Index> arcs) {
    const size_t done = paths_.region().size();
    for (Index a : arcs) paths_.enter(model_.arcs[a].tail, paths_.on_path(a));
    paths_.add_upstream(done);
  }

  void move_to(const Indices& down) {
    for (const size_t kept = common_prefix(down_, down); down_.size() > kept; down_.pop_back()) {
      Level& level = levels_[down_.size() - 1];
      paths_.undo_to(level.mark);
      cut_off_.resize(level.cut_off);
      loads_.swap(level.loads);
      for (Index a : model_.elements[down_.back()].arcs) --down_count_[a], arcs_down_.pop_back();
    }
    while (down_.size() < down.size()) fail(down[down_.size()]);
  }

  // A target at a time, finds the demands that cross the arc and calls `visit`, until it is false.
  template <class Visit>
  void for_each_crossing(Index arc, Visit visit) {
    for (size_t t = 0; t < model_.targets.size(); ++t) {
      paths_.select(t);
      if (!paths_.on_path(arc)) continue;
      enter_upstream_of({&arc, 1});
      find_demands(t);
      paths_.leave_region();
      if (!visit()) return;
    }
  }

  // The paths of enough demands to overload the arc. While they are whole, nothing moves them.
  void find_witness(Index full, ElementSet& witness) {
    double amount = 0;
    for_each_crossing(full, [&] {
      send_found([&](Index arc, Flow flow) {
        model_.add_risks(arc, witness);
        if (arc == full) amount += flow.amount;
      });
      return !overloads(amount, full);
    });
  }

  // The paths of the first late demand are a witness, unless one that is cut off came before.
  void add_late(Verdict& verdict) {
    for (auto [d, t] : index_->limited) {
      const Demand& demand = model_.demands[d];
      paths_.select(t);
      if (paths_.latency(demand.source) <= demand.max_latency * (1 + kRounding)) continue;
      if (verdict.unmet.empty()) {
        found_ = {d};
        send_found([&](Index arc, Flow) { model_.add_risks(arc, verdict.witness); });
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
    double lost = 0;
    for (size_t i = 0; i < verdict.unmet.size(); ++i) {
      is_unmet_[verdict.unmet[i]] = 0;
      lost += model_.demands[verdict.unmet[i]].amount;
      if (i < verdict.is.cut_off) verdict.is.lasting_loss = lost / model_.total;
    }
    verdict.is.bad = !verdict.unmet.empty();
    verdict.is.lost = lost / model_.total;
  }

  const Model& model_;
  std::shared_ptr<const DemandIndex> index_;
  ShortestPaths paths_;
  Indices down_, arcs_down_, down_count_, cut_off_;
  std::vector<Flow> loads_;
  std::vector<Level> levels_;
  Indices found_, is_unmet_;
};

}  // namespace netnines::traffic
