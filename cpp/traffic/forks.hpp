// The branches that the top of the search hands out, as bytes that can go to other machines.
#pragma once

#include <cstring>
#include <string>
#include <string_view>

#include "traffic/model.hpp"

namespace netnines::traffic {

// All the states with some elements down and some up, and what the scenario above says of them.
struct Branch {
  double mass = 1;
  bool bad = false;
  double least_loss = 0, most_loss = 1;  // on average
  double most_rate = 0;                  // of repairs that start or end an outage, on average
};

// A scenario of one failure, and those of its branches that are worth walking.
struct Fork {
  struct Child {
    Index place;  // it fails fixed[place], and the others before that stay as they are
    Branch branch;
  };
  Indices down, fixed, cut_off;
  std::vector<Child> children;
};
using Forks = std::vector<Fork>;

inline std::string packed(const Forks& forks) {
  std::string bytes;
  auto put = [&](const auto& items) {
    const size_t size = items.size() * sizeof items[0];
    bytes.append(reinterpret_cast<const char*>(&size), sizeof size);
    if (size) bytes.append(reinterpret_cast<const char*>(items.data()), size);
  };
  for (const Fork& fork : forks)
    put(fork.down), put(fork.fixed), put(fork.cut_off), put(fork.children);
  return bytes;
}

inline Forks unpacked(std::string_view bytes) {
  auto take = [&](void* place, size_t size) {
    if (size > bytes.size()) throw std::invalid_argument("the forks are cut short");
    if (size) std::memcpy(place, bytes.data(), size);
    bytes.remove_prefix(size);
  };
  auto get = [&](auto& items) {
    size_t size;
    take(&size, sizeof size);
    items.resize(size / sizeof items[0]);
    take(items.data(), items.size() * sizeof items[0]);
  };
  Forks forks;
  while (!bytes.empty()) {
    Fork& fork = forks.emplace_back();
    get(fork.down), get(fork.fixed), get(fork.cut_off), get(fork.children);
  }
  return forks;
}

}  // namespace netnines::traffic
