// The sweep is a frontier-based search with a cap on its width: it takes a rule's elements one at a
// time, and keeps one layer of weighted states, which is one level of a BDD.
//
// A large layer is cut into shards by hash. Threads first expand runs of shards and scatter the
// children into buckets, then merge each bucket in a table that fits in the cache. Children reach
// a table in the order of their parents, so no weight depends on the number of threads.
#pragma once

#include <atomic>
#include <stdexcept>

#include "common/workers.hpp"
#include "sweep/core/branching.hpp"
#include "sweep/core/cap.hpp"
#include "sweep/core/diagram.hpp"
#include "sweep/core/limits.hpp"
#include "sweep/core/pages.hpp"
#include "sweep/core/table.hpp"

namespace netnines {

struct Run {
  double worked = 0, failed = 0, dropped = 0;
  bool complete = true;  // no state was dropped, not even one whose weight rounds to 0
  bool short_of_memory = false, short_of_time = false;
  size_t states = 0, transitions = 0, peak_states = 0, peak_bytes = 0, state_bytes = 0;
  double max_resampled_weight = 0;  // the most weight that resampling gave a state
  double seconds = 0;
  std::shared_ptr<Diagram> diagram;
};

template <class Rule, size_t N>
class Sweep {
 public:
  Sweep(const Rule& rule, const std::vector<Chance>& chances, const Settings& settings)
      : rule_(rule), chances_(chances), settings_(settings), words_(rule.words()) {}

  Run run() {
    const std::vector<int> elements = rule_.elements();
    steps_ = elements.size();
    if (storing()) run_.diagram = std::make_shared<Diagram>(Diagram{elements, chances_, {}, 0, 0});
    start();
    for (step_ = 0; step_ < steps_ && size_; ++step_) {
      cursor_.move_to(step_);
      chance_ = chances_.at(size_t(elements[step_]));
      if (!advance()) break;
    }
    if (size_ && !stopped_) throw std::logic_error("a rule left a state open after its last step");
    if (storing()) {
      run_.diagram->failed = run_.failed;
      run_.diagram->dropped = run_.dropped;
    }
    run_.peak_bytes = pool_.bytes() + stored_bytes_;
    for (const Workspace& workspace : workspaces_) run_.peak_bytes += workspace.table.bytes();
    run_.state_bytes = words() * sizeof(Word);
    run_.seconds = stop_.elapsed();
    return run_;
  }

 private:
  static constexpr size_t kShardWords = 16384, kMostShards = 2048, kMostRuns = 16;
  // While a layer is merged a stored child is its place in the shard, then the shard's number.
  static constexpr int kShardBits = 11;

  // What each thread keeps to itself.
  struct alignas(64) Workspace {
    explicit Workspace(PagePool& pool) : pages(pool) {}

    PageCache pages;
    TableStorage table;
    Histogram histogram;
    std::vector<Word> batch;
  };

  size_t words() const { return length<N>(words_); }
  bool storing() const { return settings_.store != Store::kNothing; }
  size_t bucket_stride() const { return words() + 1 + storing(); }
  size_t stored_state_bytes() const {
    return 16 + (settings_.store == Store::kStates ? words() * sizeof(Word) : 0);
  }

  void start() {
    Word* record = shards_.emplace_back().append(workspaces_[0].pages, words() + 1);
    std::fill_n(record, words(), 0);
    rule_.start(record);
    record[words()] = std::bit_cast<Word>(1.0);
    offsets_ = {0, 1};
  }

  // Decides one element. Returns false, with the whole layer counted as dropped, if time ran out.
  bool advance() {
    const size_t expected = choose_threshold();
    if (storing()) store_layer();
    Totals totals;
    check_clock(0);
    if (!stopped_) {
      const size_t shards = std::bit_ceil(2 * expected * (words() + 1) / kShardWords + 1);
      if (shards > (N ? 2 : 4) || size_ > 4 * expected)
        totals = merge_by_shards(std::clamp<size_t>(shards, 2, kMostShards));
      else
        totals = children_differ() ? append_directly() : merge_directly();
    }
    if (stopped_) {
      run_.dropped += open_;
      run_.complete = false;
      run_.short_of_time = true;
      if (stored_) abandon(*stored_);
      return false;
    }
    run_.worked += totals.worked;
    run_.failed += totals.failed;
    run_.dropped += totals.dropped;
    run_.complete &= totals.dropped_states == 0;
    run_.states += size_;
    run_.transitions += totals.transitions;
    run_.peak_states = std::max(run_.peak_states, totals.kept);
    kept_ += totals.kept;
    open_ = totals.open;
    size_ = offsets_.back();
    return true;
  }

  // Returns the most states that will be kept, give or take the ties.
  size_t choose_threshold() {
    const size_t left = steps_ - step_;
    // A kept state has two children. The tables and each thread's part-filled pages add to that.
    const double records = 2.4 + 0.15 * double(std::min(workers_.count(), kMostRuns));
    const double live_bytes = records * double(bucket_stride() * sizeof(Word));
    const double memory = double(settings_.memory);
    size_t by_memory = size_t(std::clamp(memory / (storing() ? 5 : 1) / live_bytes, 1.0, 0x1p29));
    if (storing()) {
      const double layer_bytes = double(stored_bytes_ + size_ * stored_state_bytes());
      by_memory = std::min(by_memory, affordable(0.7 * memory, layer_bytes,
                                                 2.0 * double(stored_state_bytes()), left));
    }
    size_t by_time = settings_.cap;
    if (kept_ > 100'000) {
      const double now = stop_.elapsed();
      by_time = affordable(settings_.seconds, now, now / double(kept_), left);
    }
    const size_t cap = std::max<size_t>(std::min({settings_.cap, by_memory, by_time}), 1);
    if (size_ > cap && cap < settings_.cap)
      (by_memory < by_time ? run_.short_of_memory : run_.short_of_time) = true;

    const double allowance = std::max((settings_.allowance - run_.dropped) / double(left),
                                      settings_.allowance / double(steps_));
    threshold_ = {};
    if (size_ <= cap && (settings_.resample || allowance <= 0)) return size_;
    Histogram& histogram = count_weights();
    if (settings_.resample)
      threshold_.keep_from = histogram.resampling_weight(size_, cap);
    else
      threshold_ = histogram.threshold(size_, cap, allowance > 0 ? allowance : -1);
    histogram.clear();
    if (settings_.resample)
      run_.max_resampled_weight = std::max(run_.max_resampled_weight, threshold_.keep_from);
    return std::min(size_, cap);
  }

  Histogram& count_weights() {
    workers_.run(shards_.size(), [&](size_t shard, size_t worker) {
      shards_[shard].each_page([&](const Word* first, const Word* last) {
        workspaces_[worker].histogram.add_all(first + words(), size_t(last - first) / (words() + 1),
                                              words() + 1);
      });
    });
    if (shards_.size() > 1)
      for (size_t i = 1; i < workspaces_.size(); ++i)
        workspaces_[0].histogram.absorb(workspaces_[i].histogram);
    return workspaces_[0].histogram;
  }

  void store_layer() {
    stored_ = &run_.diagram->layers.emplace_back();
    stored_->size = size_;
    stored_->children.reset(new Child[2 * size_]);
    stored_->weights.reset(new double[size_]);
    if (settings_.store == Store::kStates) stored_->states.reset(new Word[size_ * words()]);
    stored_->failed_before = run_.failed;
    stored_->dropped_before = run_.dropped;
    stored_->resampled_to = settings_.resample ? threshold_.keep_from : 0;
    stored_bytes_ += size_ * stored_state_bytes();
  }

  // Marks every state of an unfinished layer as dropped; only their total weight matters then.
  void abandon(StoredLayer& layer) {
    std::fill_n(layer.children.get(), 2 * layer.size, kDropped);
    std::fill_n(layer.weights.get(), layer.size, open_ / double(layer.size));
    layer.states.reset();
  }

  void check_clock(size_t worker) {
    if (worker == 0 && stop_.expired(double(step_) / double(steps_))) stopped_ = true;
  }

  // Reads one shard, and calls emit(first, last) with batches of the children that are still open.
  template <class Emit>
  void expand(size_t shard, Workspace& workspace, Totals& sum, Emit emit) {
    // Room for the children of a page, and for the two being made.
    workspace.batch.resize(3 * pool_.page_words() + 4 * bucket_stride());
    const Branching<typename Rule::Cursor, N> branching(cursor_, words_, chance_, threshold_,
                                                        settings_, step_, stored_);
    size_t index = offsets_[shard];
    shards_[shard].consume(workspace.pages, [&](const Word* first, const Word* last) {
      branching.expand(first, last, index, workspace.batch, sum, emit);
      index += size_t(last - first) / (words() + 1);
    });
  }

  bool children_differ() const {
    if constexpr (requires { cursor_.children_differ(); }) return cursor_.children_differ();
    return false;
  }

  // A step at which nothing can merge needs no table.
  Totals append_directly() {
    Totals totals;
    PageCache& pages = workspaces_[0].pages;
    const size_t n = words();
    Child place = kFirstState;
    for (size_t shard = 0; shard < shards_.size(); ++shard)
      expand(shard, workspaces_[0], totals, [&, n](const Word* child, const Word* last) {
        if (!stored_) return next_.append_all(pages, n + 1, child, last);
        for (; child != last; child += n + 2) {
          std::copy_n(child, length<N>(n) + 1, next_.append(pages, n + 1));
          link(stored_->children.get(), child[n + 1], place++);
        }
      });
    shards_.resize(1);
    std::swap(shards_[0], next_);
    offsets_ = {0, shards_[0].size(n + 1)};
    return totals;
  }

  Totals merge_directly() {
    Totals totals;
    Table<N> table(workspaces_[0].table, words(), 2 * size_, 1);
    for (size_t shard = 0; shard < shards_.size(); ++shard)
      expand(shard, workspaces_[0], totals,
             [&](const Word* first, const Word* last) { merge(table, first, last, 0, 0); });
    shards_.resize(1);
    shards_[0].append_all(workspaces_[0].pages, words() + 1, table.begin(), table.end());
    offsets_ = {0, shards_[0].size(words() + 1)};
    return totals;
  }

  Totals merge_by_shards(size_t shards) {
    const size_t runs = std::min({workers_.count(), kMostRuns, shards_.size()});
    if (buckets_.size() < runs * shards) buckets_.resize(runs * shards);
    // Totals are kept by shard and added in order, so they too are the same for any threads.
    std::vector<Totals> parts(shards_.size());
    workers_.run(runs, [&](size_t run, size_t worker) {
      const size_t first = shards_.size() * run / runs, last = shards_.size() * (run + 1) / runs;
      for (size_t shard = first; shard < last && !stopped_; ++shard) {
        scatter(shard, &buckets_[run * shards], shards, workspaces_[worker], parts[shard]);
        check_clock(worker);
      }
    });
    shards_.resize(shards);
    workers_.run(shards, [&](size_t shard, size_t worker) {
      if (stopped_) return;
      gather(shard, runs, workspaces_[worker]);
      check_clock(worker);
    });
    offsets_.assign(1, 0);
    for (const RecordList& shard : shards_)
      offsets_.push_back(offsets_.back() + shard.size(words() + 1));
    if (stored_ && !stopped_) workers_.run(runs, [&](size_t run, size_t) { renumber(run, runs); });
    Totals totals;
    for (const Totals& part : parts) totals += part;
    return totals;
  }

  void scatter(size_t shard, RecordList* buckets, size_t shards, Workspace& workspace,
               Totals& totals) {
    const size_t n = words(), stride = bucket_stride();
    const int shift = 64 - std::countr_zero(shards);
    expand(shard, workspace, totals, [&, n, stride, shift](const Word* child, const Word* last) {
      for (; child != last; child += stride) {
        Word* record = buckets[address_of<N>(child, n) >> shift].append(workspace.pages, stride);
        copy_state<N>(child, record, n);
        record[n] = child[n];
        record[stride - 1] = child[stride - 1];
      }
    });
  }

  void gather(size_t shard, size_t runs, Workspace& workspace) {
    const size_t shards = shards_.size();
    size_t arriving = 0;
    for (size_t run = 0; run < runs; ++run)
      arriving += buckets_[run * shards + shard].size(bucket_stride());
    Table<N> table(workspace.table, words(), arriving, shards);
    for (size_t run = 0; run < runs; ++run)
      buckets_[run * shards + shard].consume(workspace.pages,
                                             [&](const Word* first, const Word* last) {
                                               merge(table, first, last, kShardBits, Child(shard));
                                             });
    shards_[shard].append_all(workspace.pages, words() + 1, table.begin(), table.end());
  }

  void merge(Table<N>& table, const Word* first, const Word* last, int shard_bits, Child shard) {
    if (!stored_) return table.add_all(first, last, words() + 1, [](const Word*, Child) {});
    Child* const children = stored_->children.get();
    table.add_all(first, last, words() + 2, [&](const Word* record, Child place) {
      link(children, record[words() + 1], kFirstState + (place << shard_bits | shard));
    });
  }

  void renumber(size_t run, size_t runs) {
    const size_t count = 2 * stored_->size;
    for (size_t i = count * run / runs; i < count * (run + 1) / runs; ++i) {
      Child& child = stored_->children[i];
      if (child < kFirstState) continue;
      const Child code = child - kFirstState;
      child = kFirstState + Child(offsets_[code % kMostShards]) + (code >> kShardBits);
    }
  }

  const Rule& rule_;
  const std::vector<Chance>& chances_;
  const Settings& settings_;
  const size_t words_;
  typename Rule::Cursor cursor_ = rule_.cursor();
  StopCheck stop_{settings_};
  PagePool pool_{words_ + 2};
  std::vector<Workspace> workspaces_ =
      std::vector<Workspace>(std::max<size_t>(settings_.threads, 1), Workspace(pool_));
  std::vector<RecordList> shards_, buckets_;
  RecordList next_;
  std::vector<size_t> offsets_;  // of each shard's first state in the layer, then the layer's size
  size_t steps_ = 0, step_ = 0, size_ = 1, kept_ = 0, stored_bytes_ = 0;
  double open_ = 1;  // the layer's weight
  Chance chance_{};
  Threshold threshold_;
  StoredLayer* stored_ = nullptr;
  std::atomic<bool> stopped_ = false;
  Run run_;
  Workers workers_{settings_.threads};
};

}  // namespace netnines
