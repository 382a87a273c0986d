// The faults of one period: the natural ones, and those that a component adds.
#pragma once

#include <utility>

#include "sla/forcing.hpp"

namespace netnines::sla {

struct Fault {
  double start;  // below 0 for one that is there at the start; then only the order counts
  double end;
  int element;
  int label = -1;   // the added outage or exposure that it belongs to
  int relapse = 0;  // its place among that outage's relapses, from 1
  int next = -1;    // the element's next fault
  bool claimed = false;
};

// The time from a cut's first repair to its second, in which the element repaired may fail again.
struct Gap {
  static constexpr int kMostRelapses = 64;

  Gap(const std::vector<Fault>& faults, const std::vector<int>& members, double period)
      : to(period) {
    for (size_t i = 1; i < members.size(); ++i)
      if (faults[members[i]].end < faults[members[first]].end) first = i;
    from = faults[members[first]].end;
    for (size_t i = 0; i < members.size(); ++i)
      if (i != first) to = std::min(to, faults[members[i]].end);
    exists = members.size() > 1 && from < to;
  }

  size_t first = 0;
  double from, to;
  bool exists;
};

class NaturalFaults {
 public:
  explicit NaturalFaults(const Model& model) : model_(model) {
    for (const Element& element : model.elements) {
      accumulate(rates_, element.rate);
      // Of a Poisson number with this mean, there is at least one with chance odds / (1 + odds).
      accumulate(at_start_, std::log1p(element.odds()));
    }
  }

  void add_to(std::vector<Fault>& faults, Random& random) const {
    if (rates_.empty()) return;
    for (double n = random.exponential(); n < at_start_.back(); n += random.exponential()) {
      const int element = random.pick(at_start_);
      const double end = model_.elements[element].draw_covering(0, random).after;
      faults.push_back({-random.uniform(), end, element});
    }
    for (double now = 0; (now += random.exponential() / rates_.back()) < model_.period;) {
      const int element = random.pick(rates_);
      faults.push_back({now, now + model_.elements[element].draw_longer(0, random), element});
    }
  }

 private:
  const Model& model_;
  std::vector<double> rates_, at_start_;  // running sums
};

class FaultSampler {
 public:
  FaultSampler(const Model& model, const Forcing& forcing, uint64_t seed)
      : model_(model), forcing_(forcing), random_(seed), natural_(model) {}

  void draw() {
    faults.clear();
    added_kinds.clear();
    is_void = false;
    const Component& component = forcing_.components[random_.pick(forcing_.shares)];
    exposures = component.exposures ? &*component.exposures : nullptr;
    for (double n = random_.exponential(); n < component.mean_added(); n += random_.exponential())
      exposures ? add_exposure() : add_outage(component);
    added_faults = int(faults.size());
    // Thinned as the natural ones are: `odds` faults cover the start, and log(1 + odds) count.
    is_void |= std::any_of(faults.begin(), faults.end(), [&](const Fault& fault) {
      const double odds = model_.elements[fault.element].odds();
      return fault.start < 0 && random_.uniform() * odds > std::log1p(odds);
    });
    natural_.add_to(faults, random_);
    std::sort(faults.begin(), faults.end(),
              [](const Fault& a, const Fault& b) { return a.start < b.start; });
  }

  std::vector<Fault> faults;
  const Exposures* exposures = nullptr;  // if those were added, and not outages
  std::vector<int> added_kinds;          // by label: an outage's cut, or an exposure's kind
  int added_faults = 0;
  bool is_void = false;  // then its weight is 0

 private:
  Fault starting(int element, double start, double least_hours) {
    return {start, start + model_.elements[element].draw_longer(least_hours, random_), element};
  }

  Fault covering(int element, double from, double hours) {
    const auto [before, after] = model_.elements[element].draw_covering(hours, random_);
    return {before > from ? -random_.uniform() : from - before, from + hours + after, element};
  }

  // Faults that hold all of a cut down together for long enough. Returns when that begins.
  double add_overlap(const Cut& cut, const Overlaps& overlaps) {
    const int last = overlaps.draw_last(cut, random_);
    const double start = last < 0 ? 0 : random_.uniform() * (model_.period - overlaps.hours);
    members_.clear();
    for (int element : cut) {
      members_.push_back(int(faults.size()));
      faults.push_back(element == last ? starting(element, start, overlaps.hours)
                                       : covering(element, start, overlaps.hours));
    }
    return start;
  }

  // Gives the faults from `first` on the next label.
  void label(size_t first, int kind) {
    for (size_t i = first; i < faults.size(); ++i) faults[i].label = int(added_kinds.size());
    added_kinds.push_back(kind);
  }

  void add_exposure() {
    const size_t first = faults.size();
    const int index = random_.pick(exposures->added);
    const auto& kind = exposures->kinds[index];
    double now = add_overlap(kind.down, exposures->lengths[random_.pick(kind.added)]);
    const double end = first_end();
    while ((now += random_.exponential() / kind.added_rate) < end) {
      const auto [element, least_hours] = exposures->draw_added(kind, random_);
      faults.push_back(starting(element, now, least_hours));
    }
    label(first, index);
  }

  void add_outage(const Component& component) {
    const size_t first = faults.size();
    const int length = random_.pick(component.added);
    const int index = random_.pick(forcing_.cut_sums[length]);
    const Cut& cut = forcing_.cuts[index];
    const double start = add_overlap(cut, forcing_.lengths[length]);
    if (component.interruptions > 0 && cut.size() > 1)
      interrupt(cut, start, component.interruptions);
    if (component.relapse > 0) prolong(cut, component.relapse);
    label(first, index);
  }

  // Open gaps in one element's fault. What follows a gap is put off, so the downtime is kept.
  void interrupt(const Cut& cut, double now, double rate) {
    const auto rates = interruption_rates(model_, cut);
    double left = first_end() - now;
    for (int relapse = 1;; ++relapse) {
      const double hours = random_.exponential() / rate;
      if ((left -= hours) <= 0) return;
      const int place = random_.pick(rates);
      const double gap = random_.exponential() / ending_rate(model_, cut, cut[place]);
      for (int member : members_) faults[member].end += gap;
      now += hours;
      const double end = std::exchange(faults[members_[place]].end, now);
      now += gap;
      add_relapse(place, {now, end, cut[place]}, relapse);
      if (now >= model_.period) return void(is_void = true);
    }
  }

  double first_end() const {
    double end = model_.period;
    for (int member : members_) end = std::min(end, faults[member].end);
    return end;
  }

  void add_relapse(size_t place, Fault fault, int number) {
    members_[place] = int(faults.size());
    fault.relapse = number;
    faults.push_back(fault);
  }

  void prolong(const Cut& cut, double chance) {
    for (int relapse = 1; relapse <= Gap::kMostRelapses; ++relapse) {
      const Gap gap(faults, members_, model_.period);
      if (!gap.exists || random_.uniform() >= chance) break;
      const double again = gap.from + random_.uniform() * (gap.to - gap.from);
      add_relapse(gap.first, starting(cut[gap.first], again, 0), relapse);
    }
  }

  const Model& model_;
  const Forcing& forcing_;
  Random random_;
  NaturalFaults natural_;
  std::vector<int> members_;
};

}  // namespace netnines::sla
