// The likeliest minimal cuts of a stored sweep: its likeliest paths to failure, by an A* search in
// which only the branches down have a price. A path is left when it reaches a state that a subset
// of its failures has reached, since whatever cut follows is then not minimal.
#pragma once

#include <algorithm>
#include <map>
#include <queue>
#include <tuple>

#include "sweep/core/diagram.hpp"
#include "sweep/core/limits.hpp"

namespace netnines {

// Cuts of a probability up to `least` are not looked for. Also tells that no limit was reached.
inline std::pair<std::vector<std::vector<int>>, bool> likeliest_cuts(const Diagram& diagram,
                                                                     size_t count, double least,
                                                                     const Settings& settings) {
  constexpr size_t kBytesAPath = 200;
  const size_t layers = diagram.layers.size();
  const auto down_at = [&](size_t step) {
    return diagram.chances[size_t(diagram.elements[step])].down;
  };
  // By layer and child, the probability of the likeliest failures that would complete a cut.
  std::vector<std::vector<double>> best(layers + 1, {0, 1, 0});
  for (size_t step = layers; step-- > 0;) {
    const Child* children = diagram.layers[step].children.get();
    for (size_t state = 0; state < diagram.layers[step].size; ++state, children += 2)
      best[step].push_back(
          std::max(best[step + 1][children[0]], down_at(step) * best[step + 1][children[1]]));
  }

  using Steps = std::vector<int>;
  const auto holds_any = [](const Steps& failed, const std::vector<Steps>& others) {
    return std::any_of(others.begin(), others.end(), [&](const Steps& other) {
      return std::includes(failed.begin(), failed.end(), other.begin(), other.end());
    });
  };
  std::priority_queue<std::tuple<double, size_t, Child, double, Steps>> waiting;
  const auto offer = [&](size_t step, Child child, double chance, const Steps& failed) {
    const double promise = chance * best[step][child];
    if (promise > least) waiting.emplace(promise, step, child, chance, failed);
  };
  std::map<std::pair<size_t, Child>, std::vector<Steps>> arrivals;
  std::vector<Steps> cuts;
  StopCheck stop(settings);
  bool complete = true;
  if (layers) offer(0, kFirstState, 1, {});
  for (size_t paths = 1; !waiting.empty() && cuts.size() < count; ++paths) {
    if (paths * kBytesAPath > settings.memory || (paths % 256 == 0 && stop.expired(1))) {
      complete = false;
      break;
    }
    auto [promise, step, child, chance, failed] = waiting.top();
    waiting.pop();
    if (holds_any(failed, cuts)) continue;
    if (child == kFails) {
      cuts.push_back(std::move(failed));
      continue;
    }
    std::vector<Steps>& earlier = arrivals[{step, child}];
    if (holds_any(failed, earlier)) continue;
    earlier.push_back(failed);
    const Child* children = &diagram.layers[step].children[2 * size_t(child - kFirstState)];
    offer(step + 1, children[0], chance, failed);
    failed.push_back(int(step));
    if (children[1] != children[0]) offer(step + 1, children[1], chance * down_at(step), failed);
  }
  for (Steps& cut : cuts)
    for (int& step : cut) step = diagram.elements[size_t(step)];
  return {cuts, complete};
}

}  // namespace netnines
