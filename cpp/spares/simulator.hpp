// A network in the midst of an event, and all that Python asks about it.
#pragma once

#include <memory>
#include <stdexcept>
#include <string>

#include "spares/rollout.hpp"
#include "spares/run.hpp"

namespace netnines::spares {

class Simulator {
 public:
  Simulator(int node_count, std::vector<std::pair<int, int>> ends, std::vector<double> rates,
            std::vector<int> terminals, std::vector<int> by_name, const std::vector<int>& failed,
            const std::vector<int>& fixed, int spares)
      : network_{node_count, std::move(ends), std::move(rates), std::move(terminals),
                 std::move(by_name)} {
    if (!std::is_sorted(network_.rates.rbegin(), network_.rates.rend()))
      throw std::invalid_argument("links must come fastest first");
    for (double rate : network_.rates)
      event_.status.push_back(rate > 0 ? Status::kLive : Status::kLasting);
    for (int link : failed) event_.status.at(link) = Status::kDead;
    for (int link : fixed) event_.status.at(link) = Status::kLasting;
    event_.live = int(std::count(event_.status.begin(), event_.status.end(), Status::kLive));
    event_.spares = spares;
  }

  // The terminals outside the part that holds most of them. The other methods need there be none.
  std::vector<int> cut_off() const {
    DisjointSets parts = parts_of(network_, event_);
    std::vector<int> held(network_.node_count), outside;
    for (int node : network_.terminals) ++held[parts.find(node)];
    const int largest = int(std::max_element(held.begin(), held.end()) - held.begin());
    for (int node : network_.terminals)
      if (parts.find(node) != largest) outside.push_back(node);
    return outside;
  }

  std::vector<int> bridges() const { return bridges_of(network_, event_); }
  Cutsets cutsets() const { return Cutsets(network_, event_); }

  std::vector<int> cut_protected_by(int link) const {
    return spares::cut_protected_by(network_, event_, link);
  }

  // Nothing if time ran out.
  std::optional<std::vector<int>> place(const std::string& name, CoverCutsets::Solver solver,
                                        const ShouldStop& should_stop) const {
    StopCheck stop(should_stop, /*first_wait=*/0);
    try {
      return policy(name, solver, stop)->place(event_);
    } catch (const Stopped&) {
      return std::nullopt;
    }
  }

  // Rounds, hours and spares fixed, for each policy, for each run finished in time.
  std::vector<double> simulate(const std::vector<std::string>& names, uint64_t seed, uint64_t first,
                               uint64_t end, CoverCutsets::Solver solver,
                               const ShouldStop& should_stop) const {
    StopCheck stop(should_stop, /*first_wait=*/0);
    std::vector<std::unique_ptr<Policy>> policies;
    for (const std::string& name : names) policies.push_back(policy(name, solver, stop));
    std::vector<double> figures;
    size_t finished = 0;
    try {
      for (uint64_t number = first; number < end; ++number) {
        stop.throw_if_expired();
        const Future future(network_, scramble(scramble(seed) + number));
        for (auto& each : policies) {
          const auto [rounds, hours, fixed] = run(network_, event_, future, *each, stop);
          figures.insert(figures.end(), {double(rounds), hours, double(fixed)});
        }
        finished = figures.size();
      }
    } catch (const Stopped&) {
      figures.resize(finished);
    }
    return figures;
  }

 private:
  std::unique_ptr<Policy> policy(const std::string& name, const CoverCutsets::Solver& solver,
                                 StopCheck& stop) const {
    if (name == "best") return std::make_unique<Rollout>(network_, event_, stop);
    if (name == "sat") return std::make_unique<CoverCutsets>(network_, solver);
    if (name == "highest-rate") return std::make_unique<HighestRate>();
    if (name == "bridges") return std::make_unique<FastestBridges>(network_);
    if (name == "none") return std::make_unique<NoSpares>();
    throw std::invalid_argument("no such policy: " + name);
  }

  Network network_;
  Event event_;
};

}  // namespace netnines::spares
