// Whether a service is up: it is while the sources reach enough of the nodes' weight.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <tuple>
#include <vector>

namespace netnines::sla {

using std::size_t;

// Parts are the nodes, then the links. Each element that can fail takes down some parts.
struct Service {
  using Link = std::tuple<int, int, bool>;  // from, to, and whether it is directed
  struct Arc {
    int link, node;
  };

  Service(std::vector<double> node_weights, std::vector<Link> all_links,
          const std::vector<int>& sources, double needed_weight,
          std::vector<std::vector<int>> parts_of_elements)
      : weights(std::move(node_weights)),
        links(std::move(all_links)),
        needed(needed_weight),
        parts_of(std::move(parts_of_elements)),
        nodes(int(weights.size())),
        is_source(nodes),
        out(nodes),
        in(nodes) {
    for (int source : sources) is_source.at(source) = true;
    int part = nodes;
    for (const auto& [from, to, directed] : links) {
      add_arc(part, from, to);
      if (!directed) add_arc(part, to, from);
      has_directed_links |= directed;
      ++part;
    }
    for (const auto& parts : parts_of)
      for (int each : parts)
        if (each < 0 || each >= part) throw std::invalid_argument("an element names no part");
  }

  std::vector<double> weights;
  std::vector<Link> links;
  double needed;
  std::vector<std::vector<int>> parts_of;
  int nodes;
  bool has_directed_links = false;
  std::vector<char> is_source;
  std::vector<std::vector<Arc>> out, in;

 private:
  void add_arc(int link, int from, int to) {
    out.at(from).push_back({link, to});
    in.at(to).push_back({link, from});
  }
};

// Which parts are down, and a breadth-first search over the others.
class Reach {
 public:
  explicit Reach(const Service& service)
      : service_(service), causes_(service.nodes + service.links.size()), seen_(service.nodes) {}

  void fail(int element) {
    for (int part : service_.parts_of[element]) ++causes_[part];
  }
  void repair(int element) {
    for (int part : service_.parts_of[element]) --causes_[part];
  }

  bool is_up() {
    forget(0, 0);
    for (int node = 0; node < service_.nodes; ++node)
      if (service_.is_source[node]) visit(node);
    return spread(0);
  }

  // Whether the element is one link that has a way round it, in each direction that it carries.
  // That is quick to find in a mesh.
  bool has_detour(int element) {
    const auto& parts = service_.parts_of[element];
    if (parts.size() != 1 || parts[0] < service_.nodes) return false;
    const auto& [from, to, directed] = service_.links[parts[0] - service_.nodes];
    if (!has_path(from, to)) return false;
    return directed || !service_.has_directed_links || has_path(to, from);
  }

  // Repair an element unless that brings the service up. Follows an `is_up` that said no.
  bool repair_if_still_down(int element) {
    const size_t count = reached_.size();
    const double served = served_;
    repair(element);
    for (int part : service_.parts_of[element]) {
      if (part < service_.nodes) {
        if (service_.is_source[part]) visit(part);
        for (auto [link, from] : service_.in[part])
          if (seen_[from] && !causes_[link]) visit(part);
      } else if (!causes_[part]) {
        const auto& [from, to, directed] = service_.links[part - service_.nodes];
        if (seen_[from]) visit(to);
        if (seen_[to] && !directed) visit(from);
      }
    }
    if (!spread(count)) return true;
    fail(element);
    forget(count, served);
    return false;
  }

 private:
  bool has_path(int from, int to) {
    forget(0, 0);
    visit(from);
    for (size_t next = 0; next < reached_.size() && !seen_[to]; ++next) leave(reached_[next]);
    return seen_[to];
  }

  void visit(int node) {
    if (seen_[node] || causes_[node]) return;
    seen_[node] = true;
    reached_.push_back(node);
    served_ += service_.weights[node];
  }

  void leave(int node) {
    for (auto [link, to] : service_.out[node])
      if (!causes_[link]) visit(to);
  }

  bool spread(size_t next) {
    while (served_ < service_.needed && next < reached_.size()) leave(reached_[next++]);
    return served_ >= service_.needed;
  }

  void forget(size_t kept, double served) {
    for (; reached_.size() > kept; reached_.pop_back()) seen_[reached_.back()] = false;
    served_ = served;
  }

  const Service& service_;
  std::vector<int> causes_;  // for each part, the elements that hold it down
  std::vector<char> seen_;
  std::vector<int> reached_;
  double served_ = 0;
};

}  // namespace netnines::sla
