// A network whose links each need several independent elements, and the search for a path in it.
//
// The terminals are put in order. The first reaches all the others exactly when each later one is
// reached from some earlier one, and that is a local question: its paths are a link or two long.
#pragma once

#include <algorithm>
#include <functional>
#include <limits>
#include <queue>
#include <utility>
#include <vector>

namespace netnines::scenarios {

inline constexpr double kDown = std::numeric_limits<double>::infinity();

struct RiskGraph {
  struct Arc {
    int tail, link;
  };
  std::vector<std::vector<Arc>> into;   // by node
  std::vector<std::vector<int>> needs;  // by link
  std::vector<int> terminals;           // in order
  std::vector<int> rank;                // of each node in that order; past the end for the others
  // Where only large outages count: the customers by node, and how many must be cut off.
  std::vector<double> customers;
  double affecting = 0;

  RiskGraph(int node_count, const std::vector<std::pair<int, int>>& ends,
            const std::vector<bool>& directed, std::vector<std::vector<int>> link_needs,
            const std::vector<int>& unordered, bool keep_first)
      : into(node_count), needs(std::move(link_needs)), rank(node_count, node_count) {
    std::vector<std::vector<int>> onward(node_count);
    for (int link = 0; link < int(ends.size()); ++link) {
      const auto [u, v] = ends[link];
      into[v].push_back({u, link});
      onward[u].push_back(v);
      if (directed[link]) continue;
      into[u].push_back({v, link});
      onward[v].push_back(u);
    }
    std::vector<bool> is_terminal(node_count);
    for (int node : unordered) is_terminal[node] = true;
    // The first few have little to reach, so they should lie where the links are dense.
    const auto fewer_links = [&](int a, int b) { return onward[a].size() < onward[b].size(); };
    const int first =
        keep_first || std::find(directed.begin(), directed.end(), true) != directed.end()
            ? unordered[0]
            : *std::max_element(unordered.begin(), unordered.end(), fewer_links);
    for (int node : maximum_adjacency_order(onward, first)) {
      if (!is_terminal[node]) continue;
      rank[node] = int(terminals.size());
      terminals.push_back(node);
    }
  }

  std::vector<std::vector<int>> links_of(std::size_t elements) const {
    std::vector<std::vector<int>> links(elements);
    for (int link = 0; link < int(needs.size()); ++link)
      for (int element : needs[link]) links[element].push_back(link);
    return links;
  }

 private:
  // Each node comes when it has the most links from those before it.
  static std::vector<int> maximum_adjacency_order(const std::vector<std::vector<int>>& onward,
                                                  int first) {
    std::vector<int> order, links_in(onward.size());
    std::priority_queue<std::pair<int, int>> waiting;
    for (int node = 0; node < int(onward.size()); ++node) waiting.push({node == first, node});
    while (!waiting.empty()) {
      const int node = waiting.top().second;
      waiting.pop();
      if (links_in[node] < 0) continue;
      links_in[node] = -1;
      order.push_back(node);
      for (int next : onward[node])
        if (links_in[next] >= 0) waiting.push({++links_in[next], next});
    }
    return order;
  }
};

// Dijkstra's search back from a terminal to any earlier one. A link costs the sum of the prices of
// the elements that it needs, and kDown bars it.
class PathFinder {
 public:
  explicit PathFinder(const RiskGraph& graph)
      : graph_(graph),
        distance_(graph.into.size(), kDown),
        ahead_(graph.into.size()),
        arrival_(graph.into.size()) {}

  // Learns roughly what it costs from each node to the terminals before this one. That takes a
  // search of the whole graph, but `find` can then head straight for them, as A* does.
  void aim(int terminal, const std::vector<double>& price) {
    constexpr double kHaste = 1.1;  // among equal paths, follow one to its end
    aimed_for_ = terminal;
    std::fill(ahead_.begin(), ahead_.end(), 0.0);
    std::vector<bool> done(ahead_.size());
    std::priority_queue<Waiting, std::vector<Waiting>, std::greater<>> waiting;
    for (int rank = 0; rank < graph_.rank[terminal]; ++rank)
      waiting.push({0, graph_.terminals[rank]});
    while (!waiting.empty()) {
      const auto [far, node] = waiting.top();
      waiting.pop();
      if (done[node]) continue;
      done[node] = true;
      ahead_[node] = kHaste * far;
      for (const auto [tail, link] : graph_.into[node])
        if (!done[tail]) waiting.push({far + cost(link, price), tail});
    }
  }

  std::size_t visits = 0;  // the nodes that searches have reached

  // In haste, and once aimed, the path may not be the cheapest.
  bool find(int terminal, const std::vector<double>& price, bool in_haste = false) {
    in_haste &= terminal == aimed_for_;
    const auto ahead = [&](int node) { return in_haste ? ahead_[node] : 0; };
    for (int node : reached_) distance_[node] = kDown;
    reached_.assign(1, terminal);
    waiting_.assign(1, {0.0, terminal});
    distance_[terminal] = 0;
    terminal_ = terminal;
    double best = kDown;
    while (!waiting_.empty() && waiting_.front().first < best) {
      std::pop_heap(waiting_.begin(), waiting_.end(), std::greater<>());
      const auto [expected, node] = waiting_.back();
      waiting_.pop_back();
      const double far = distance_[node];
      if (expected > far + ahead(node)) continue;
      for (const auto [tail, link] : graph_.into[node]) {
        const double further = far + cost(link, price);
        if (further >= best || further >= distance_[tail]) continue;
        if (graph_.rank[tail] < graph_.rank[terminal]) {
          best = further;
          last_ = {node, link};
          continue;
        }
        if (distance_[tail] == kDown) reached_.push_back(tail);
        distance_[tail] = further;
        arrival_[tail] = {node, link};
        waiting_.push_back({further + ahead(tail), tail});
        std::push_heap(waiting_.begin(), waiting_.end(), std::greater<>());
      }
    }
    visits += reached_.size();
    return best < kDown;
  }

  template <class Visit>
  void for_each_link_of_path(Visit visit) const {
    for (auto step = last_;; step = arrival_[step.first]) {
      visit(step.second);
      if (step.first == terminal_) return;
    }
  }

  // After a search that failed: the part that is cut off.
  const std::vector<int>& part() const { return reached_; }

  // After a search that failed: the links into the part that is cut off.
  template <class Visit>
  void for_each_link_of_cut(Visit visit) const {
    for (int node : reached_)
      for (const auto [tail, link] : graph_.into[node])
        if (distance_[tail] == kDown) visit(link);
  }

 private:
  using Waiting = std::pair<double, int>;

  double cost(int link, const std::vector<double>& price) const {
    double sum = 0;
    for (int element : graph_.needs[link]) sum += price[element];
    return sum;
  }

  const RiskGraph& graph_;
  std::vector<double> distance_, ahead_;
  std::vector<std::pair<int, int>> arrival_;  // the next node towards the terminal, and the link
  std::pair<int, int> last_;
  std::vector<int> reached_;
  std::vector<Waiting> waiting_;
  int terminal_ = 0, aimed_for_ = -1;
};

}  // namespace netnines::scenarios
