// Flow deviation (Fratta, Gerla and Kleinrock), for networks whose linear programme is too large.
// It lowers the squared overflow, with everything up. Either the flow comes to fit, or the
// overflows become lengths that prove that none does.
#pragma once

#include "traffic/model.hpp"

namespace netnines::traffic {

class Balance {
 public:
  // It starts as ECMP would route, which is what the capacities were most likely planned for.
  Balance(const Model& model, StopCheck& stop) : model_(model), loads_(model.arcs.size()) {
    for (size_t t = 0; t < model.targets.size() && !stop.expired(); ++t) {
      const auto flow = on_shortest_paths(t, [&](Index a) { return model.arcs[a].metric; });
      flows_.insert(flows_.end(), flow.begin(), flow.end());
      for (Index a = 0; a < flow.size(); ++a) loads_[a] += flow[a];
    }
  }

  // By commodity and then by arc. They are whole only if there was no stop.
  const std::vector<double>& flows() const { return flows_; }

  // Moves each commodity towards its shortest paths. Arcs cost from `full` of their capacity on.
  void sweep(double full, StopCheck& stop) {
    full_ = full, farthest_ = 0;
    for (size_t t = 0; t < model_.targets.size() && !stop.expired(); ++t) deviate(t);
  }

  // Scaled so that no demand's distance is much above 1.
  std::vector<double> lengths() const {
    std::vector<double> lengths(loads_.size());
    for (Index a = 0; a < lengths.size() && farthest_ > 0; ++a)
      lengths[a] = length(a, loads_[a]) / farthest_;
    return lengths;
  }

 private:
  static constexpr double kHop = 1e-6;  // keeps paths short where there is room
  static constexpr double kNoRoom = 1e6, kTie = 1e-10;
  static constexpr int kBisections = 14;

  double length(Index a, double load) const {
    const double capacity = model_.arcs[a].capacity, over = load - full_ * capacity;
    return capacity <= 0 ? kNoRoom : over > 0 ? over / capacity : 0;
  }

  void deviate(size_t t) {
    double* own = &flows_[t * loads_.size()];
    auto change = on_shortest_paths(t, [&](Index a) { return kHop + length(a, loads_[a]); });
    Indices changed;
    for (Index a = 0; a < change.size(); ++a)
      if ((change[a] -= own[a]) != 0) changed.push_back(a);
    auto slope = [&](double step) {
      double sum = 0;
      for (Index a : changed) sum += change[a] * length(a, loads_[a] + step * change[a]);
      return sum;
    };
    if (slope(0) >= 0) return;
    double step = slope(1) <= 0 ? 1 : 0, width = 0.5;
    for (int i = 0; i < kBisections && step < 1; ++i, width /= 2)
      if (slope(step + width) < 0) step += width;
    for (Index a : changed) own[a] += step * change[a], loads_[a] += step * change[a];
  }

  template <class Length>
  std::vector<double> on_shortest_paths(size_t t, Length length_of) {
    std::vector<double> distance(model_.nodes, kInfinity), waiting(model_.nodes);
    Indices order, next;
    NodeQueue queue;
    queue.push(distance[model_.targets[t]] = 0, model_.targets[t]);
    while (!queue.empty()) {
      const auto [reached, node] = queue.pop();
      if (reached > distance[node]) continue;
      order.push_back(node);
      for (const auto& step : model_.in[node])
        if (const double further = reached + length_of(step.arc); further < distance[step.node])
          queue.push(distance[step.node] = further, step.node);
    }
    for (Index d : model_.demands_to[t]) {
      const Demand& demand = model_.demands[d];
      waiting[demand.source] += demand.amount;
      if (distance[demand.source] < kInfinity)
        farthest_ = std::max(farthest_, distance[demand.source]);
    }
    std::vector<double> flow(loads_.size());
    for (size_t i = order.size(); --i;) {
      const Index node = order[i];
      const double longest = distance[node] * (1 + kTie);
      distance[node] = kInfinity;  // nothing is sent to a node that has had its turn
      if (waiting[node] <= 0) continue;
      next.clear();
      for (const auto& step : model_.out[node])
        if (distance[step.node] + length_of(step.arc) <= longest) next.push_back(step.arc);
      for (Index a : next)
        waiting[model_.arcs[a].head] += flow[a] = waiting[node] / double(next.size());
    }
    return flow;
  }

  const Model& model_;
  std::vector<double> flows_, loads_;
  double full_ = 1, farthest_ = 0;
};

}  // namespace netnines::traffic
