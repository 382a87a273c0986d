// The verdicts reached so far, for all threads, so that a deeper pass routes only what is new.
#pragma once

#include <array>
#include <cstring>
#include <mutex>

#include "traffic/model.hpp"

namespace netnines::traffic {

class Verdicts {
 public:
  explicit Verdicts(size_t bytes) : most_words_(bytes / kShards / 3 / sizeof(Index)) {}

  // `down` is sorted. Unless the `whole` verdict is wanted, only its figures are set.
  bool find(const Indices& down, Verdict& verdict, bool whole) {
    const std::uint64_t hash = hash_of(down.data(), down.size());
    Shard& shard = shards_[hash % kShards];
    std::lock_guard lock(shard.mutex);
    const Index start = shard.slot(hash, down.data(), down.size());
    if (!start) return false;
    const Index* word = &shard.words[start] + 1 + down.size();
    std::memcpy(static_cast<void*>(&verdict.is), word, sizeof verdict.is);
    if (!whole) return true;
    word += kFigureWords;
    for (Indices* set : {&verdict.hot.words, &verdict.witness.words}) {
      std::copy_n(word, set->size(), set->begin());
      word += set->size();
    }
    word = read_list(word, verdict.unmet);
    read_list(word, verdict.dropped_by_rank);
    return true;
  }

  // Once it is full, it keeps what it has: the likeliest scenarios came first.
  void keep(const Indices& down, const Verdict& verdict) {
    const std::uint64_t hash = hash_of(down.data(), down.size());
    Shard& shard = shards_[hash % kShards];
    std::lock_guard lock(shard.mutex);
    Indices& words = shard.words;
    const size_t length = down.size() + 2 * verdict.hot.words.size() + verdict.unmet.size();
    if (words.size() + length > most_words_) return;
    if (2 * ++shard.count > shard.slots.size()) shard.grow();
    shard.slot(hash, down.data(), down.size()) = Index(words.size());
    auto append = [&](const Indices& more) { words.insert(words.end(), more.begin(), more.end()); };
    write_list(down, words);
    words.resize(words.size() + kFigureWords);
    std::memcpy(&words[words.size() - kFigureWords], &verdict.is, sizeof verdict.is);
    append(verdict.hot.words);
    append(verdict.witness.words);
    write_list(verdict.unmet, words);
    write_list(verdict.dropped_by_rank, words);
  }

 private:
  static constexpr size_t kShards = 64;
  static constexpr size_t kFigureWords = sizeof(Verdict::Figures) / sizeof(Index);

  // A list is its length and then its items.
  template <class Item>
  static void write_list(const std::vector<Item>& list, Indices& words) {
    words.push_back(Index(list.size()));
    const size_t start = words.size(), bytes = list.size() * sizeof(Item);
    words.resize(start + bytes / sizeof(Index));
    if (bytes) std::memcpy(&words[start], list.data(), bytes);
  }

  template <class Item>
  static const Index* read_list(const Index* word, std::vector<Item>& list) {
    list.resize(*word++);
    const size_t bytes = list.size() * sizeof(Item);
    if (bytes) std::memcpy(list.data(), word, bytes);
    return word + bytes / sizeof(Index);
  }

  static std::uint64_t hash_of(const Index* down, size_t count) {
    std::uint64_t hash = count;
    for (size_t i = 0; i < count; ++i) {
      hash = (hash + down[i] + 1) * 0x9e3779b97f4a7c15;
      hash ^= hash >> 32;
    }
    return hash;
  }

  // Records lie end to end in `words`, each after its key. A slot has the start of one, or 0.
  struct Shard {
    Index& slot(std::uint64_t hash, const Index* down, size_t count) {
      for (size_t at = size_t(hash / kShards);; ++at) {
        Index& start = slots[at & (slots.size() - 1)];
        if (!start || (words[start] == count && std::equal(down, down + count, &words[start + 1])))
          return start;
      }
    }
    void grow() {
      Indices old(2 * slots.size());
      old.swap(slots);
      for (Index start : old)
        if (start)
          slot(hash_of(&words[start + 1], words[start]), &words[start + 1], words[start]) = start;
    }

    std::mutex mutex;
    Indices words = Indices(1), slots = Indices(16);
    size_t count = 0;
  };

  size_t most_words_;  // a third of the memory: vectors grow by doubling, and slots take some
  std::array<Shard, kShards> shards_;
};

}  // namespace netnines::traffic
