// The number of working sets of each size, as exact integers, from the layers of a complete sweep.
#pragma once

#include <new>
#include <optional>

#include "sweep/core/diagram.hpp"
#include "sweep/core/limits.hpp"

namespace netnines {

// For k = 0..elements, a count in 64-bit limbs, lowest first. Nothing if time runs out first;
// std::bad_alloc if the counts would not fit in memory.
inline std::optional<std::vector<std::vector<Word>>> count_working_sets(const Diagram& diagram,
                                                                        const Settings& settings) {
  // A state's value has a count for each number of the elements still to come.
  struct Values {
    size_t terms, limbs;
    std::vector<Word> words;
    Word* of(size_t child) { return words.data() + child * terms * limbs; }
  };
  const size_t steps = diagram.elements.size();
  StopCheck stop(settings);
  Values next{1, 1, {1, 0, 0}};
  for (size_t step = steps; step-- > 0;) {
    const size_t size = step < diagram.layers.size() ? diagram.layers[step].size : 0;
    Values here{steps - step + 1, (steps - step) / 64 + 1, {}};
    const size_t words = (kFirstState + size) * here.terms * here.limbs;
    if ((words + next.words.size()) * sizeof(Word) > settings.memory) throw std::bad_alloc();
    here.words.resize(words);

    auto combine = [&](size_t target, Child up, Child down) {
      for (size_t k = 0; k < here.terms; ++k) {
        const Word* a = k < next.terms ? next.of(down) + k * next.limbs : next.of(kFails);
        const Word* b = k > 0 ? next.of(up) + (k - 1) * next.limbs : next.of(kFails);
        Word* sum = here.of(target) + k * here.limbs;
        Word carry = 0;
        for (size_t i = 0; i < next.limbs; ++i) {
          const Word partial = a[i] + carry;
          sum[i] = partial + b[i];
          carry = (partial < carry) + (sum[i] < partial);
        }
        if (here.limbs > next.limbs) sum[next.limbs] = carry;
      }
    };
    combine(kWorks, kWorks, kWorks);
    for (size_t state = 0; state < size; ++state) {
      if (state % 1024 == 0 && stop.expired(1 - double(step) / double(steps))) return std::nullopt;
      const Child* children = &diagram.layers[step].children[2 * state];
      combine(kFirstState + state, children[0], children[1]);
    }
    next = std::move(here);
  }
  std::vector<std::vector<Word>> counts;
  for (size_t k = 0; k < next.terms; ++k) {
    const Word* first = next.of(kFirstState) + k * next.limbs;
    counts.emplace_back(first, first + next.limbs);
  }
  return counts;
}

}  // namespace netnines
