// A search through the job's lines. Ways that have bound the open variables alike have the same future, so
// only those are kept that no earlier one beats. If they are still too many, the least promising are dropped.
#include "logs/linking.hpp"

#include <tuple>

#include "logs/differences.hpp"
#include "logs/places.hpp"
#include "runtime/interner.hpp"

namespace scatfact {
namespace {

constexpr u64 kNoCost = ~u64{0};
using Score = std::pair<u64, u32>;  // a cost and a span

struct Field {
  u32 variable, column, weight;
  u32 cell;      // where a way keeps the variable's value; variables that do not overlap share one
  u32 later;     // how many fields of its variable follow in its column
  bool is_last;  // of its variable
  bool is_main;  // its variable is among the heaviest, as a pid is
};

struct Way {
  u64 cost = 0, main_cost = 0;
  u64 bindings = 0, main_bindings = 0;  // hashes of the open variables' values
  u32 start = kNone, end = 0, placed = 0;
  u32 from = 0, occurrence = kNone;  // the way that it extends, and which of the letter's places it took

  u32 span() const { return placed ? end - start : 0; }
};

class LinkedSearch {
 public:
  LinkedSearch(Word w, Word free, Word u, const Differences& room, Word fields,
               const std::vector<Word>& columns)
      : free_(free), u_(u), room_(room), alphabet_(alphabet_of(u)), places_(w, alphabet_), columns_(columns) {
    read_fields(fields);
    for (Word column : columns) {
      Buffer<u64>& sorted = by_value_.emplace_back(column.size());
      for (size_t j = 0; j < column.size(); ++j) sorted[j] = u64{column[j]} << 32 | j;
      sort_with_budget(sorted.begin(), sorted.end());
    }
  }

  Placement run(u64 most_cost, size_t effort) {
    most_cost_ = most_cost, least_dropped_ = {kNoCost, 0};
    ways_.assign(1, Way{});
    values_.assign(cells_, kNone);
    trail_.assign(1, {});
    for (line_ = 0; line_ < u_.size() && !ways_.empty(); ++line_) {
      progress.set(line_, u_.size());
      occurrences_ = places_.of(rank_in(alphabet_, u_[line_]));
      line_fields_ = {fields_.data() + first_field_[line_], first_field_[line_ + 1] - first_field_[line_]};
      // At most |w| / k processes have k lines, so the later lines need fewer ways.
      size_t work = 1 + line_fields_.size() / 4 + cells_ / 64;
      size_t width = std::max<size_t>(effort / bit_length(u_.size()) / (line_ + 1) / work, 2);
      offers_.clear();
      for (u32 way = 0; way < ways_.size(); ++way) extend(way, std::max<size_t>(width / ways_.size(), 1));
      drop_beaten();
      if (offers_.size() > width) keep_promising(width);
      advance();
    }
    if (ways_.empty()) return {std::nullopt, least_dropped_.first == kNoCost};
    const Way* best = std::min_element(ways_.begin(), ways_.end(), is_better);
    Buffer<u32> positions(u_.size());
    for (size_t i = u_.size(), step = trail_.size() - (ways_.end() - best); i--; step = trail_[step].from)
      positions[i] = trail_[step].position;
    best_cost = best->cost;
    return {std::move(positions), Score(best->cost, best->span()) <= least_dropped_};
  }

  u64 best_cost = kNoCost;  // of the last way that was found

 private:
  static bool is_better(const Way& a, const Way& b) {
    return std::tuple(a.cost, a.span(), a.end, a.bindings) < std::tuple(b.cost, b.span(), b.end, b.bindings);
  }
  static u64 hash_of(const Field& field, u32 value) {
    return value == kNone ? 0 : finish(finish((u64{field.variable} + 1) << 32 | value));
  }

  void read_fields(Word numbers) {
    size_t count = numbers.size() / 4;
    Buffer<u32> last(count, 0), cell_of(count, kNone), unused;
    u32 heaviest = 0;
    for (u32 j = 0; j < count; ++j)
      last[numbers[4 * j + 1]] = j, heaviest = std::max(heaviest, numbers[4 * j + 3]);
    Buffer<u32> order(count), later(count, 0);
    std::iota(order.begin(), order.end(), 0);
    auto kind = [&](u32 j) { return std::pair(numbers[4 * j + 1], numbers[4 * j + 2]); };
    sort_with_budget(order.begin(), order.end(),
                     [&](u32 a, u32 b) { return std::pair(kind(a), b) < std::pair(kind(b), a); });
    for (size_t j = 1; j < count; ++j)
      if (kind(order[j]) == kind(order[j - 1])) later[order[j]] = later[order[j - 1]] + 1;
    first_field_.push_back(0);
    for (u32 line = 0, j = 0; line < u_.size(); first_field_.push_back(j), ++line, spend(8)) {
      for (; j < count && numbers[4 * j] == line; ++j) {
        u32 variable = numbers[4 * j + 1], weight = numbers[4 * j + 3], &cell = cell_of[variable];
        if (cell == kNone && unused.empty()) cell = cells_++;
        if (cell == kNone) cell = unused.back(), unused.resize(unused.size() - 1);
        fields_.push_back({variable, numbers[4 * j + 2], weight, cell, later[j], last[variable] == j,
                           weight > heaviest / 2});
      }
      for (u32 own = first_field_.back(); own < j; ++own)
        if (fields_[own].is_last) unused.push_back(fields_[own].cell);
    }
  }

  // The places that a way can still take at which one field has the value that it is bound to.
  struct Link {
    const Field* field;
    u32 value;
    const u64 *first, *end;
  };

  // Offers the ways on from this one: for each link, and for none, at most `most` places.
  void extend(u32 from, size_t most) {
    const Way& way = ways_[from];
    size_t wanted = *room_.longest - way.placed;
    if (room_.share(way.end, line_ + 1, wanted)) offer(from, kNone);
    if (!wanted) return;
    u32 next =
        u32(std::lower_bound(occurrences_.begin(), occurrences_.end(), way.end) - occurrences_.begin());
    bool binds = !way.placed;  // then a later place may be better, though it holds no more links
    links_.clear();
    for (const Field& field : line_fields_) {
      u32 value = values_[size_t{from} * cells_ + field.cell];
      binds |= value == kNone && !field.is_last;
      if (value == kNone || !value) continue;
      const Buffer<u64>& sorted = by_value_[field.column];
      const u64* first = std::lower_bound(sorted.begin(), sorted.end(), u64{value} << 32 | next);
      links_.push_back({&field, value, first, std::lower_bound(first, sorted.end(), (u64{value} + 1) << 32)});
    }
    spend(64 * (links_.size() + 1));
    std::sort(links_.begin(), links_.end(), [](const Link& a, const Link& b) {
      return std::pair(a.end - a.first, a.field) < std::pair(b.end - b.first, b.field);
    });
    // The rarest link comes first. What is new among the places of a later one breaks all before it.
    u64 least = way.cost;
    for (size_t l = 0; l <= links_.size() && least <= most_cost_; ++l) {
      bool is_link = l < links_.size();
      size_t count = is_link ? links_[l].end - links_[l].first : occurrences_.size() - next;
      // A link that must hold leaves places for its later fields, but for those whose lines may be missing.
      if (size_t missing = u_.size() - line_ - wanted;
          is_link && least + links_[l].field->weight > most_cost_ && links_[l].field->later > missing)
        count -= std::min(count, links_[l].field->later - missing);
      u64 cheapest = kNoCost;
      for (size_t j = 0, tried = 0, offered = 0; j < count && (binds || cheapest > least); ++j, spend(16)) {
        u32 occurrence = is_link ? u32(links_[l].first[j]) : next + u32(j), p = occurrences_[occurrence];
        if (!room_.share(p + 1, line_ + 1, wanted - 1)) break;
        if (free_[p] != u_[line_]) continue;
        if (offered == most || ++tried > 64 * most) {
          least_dropped_ = std::min(least_dropped_, Score(least, way.placed ? p + 1 - way.start : 1));
          break;
        }
        u64 cost = least;
        for (size_t later = l + 1; later < links_.size(); ++later)
          if (const Link& link = links_[later]; columns_[link.field->column][occurrence] != link.value)
            cost += link.field->weight;
        if (cost > most_cost_ || (!binds && cost >= cheapest)) continue;
        cheapest = std::min(cheapest, cost);
        offer(from, occurrence);
        ++offered;
      }
      if (is_link) least += links_[l].field->weight;
    }
  }

  // The value of a field's variable after a step, given its value before.
  u32 bound_after(const Field& field, u32 before, u32 occurrence) const {
    if (field.is_last) return kNone;
    return before == kNone && occurrence != kNone ? columns_[field.column][occurrence] : before;
  }

  // With kNone for the occurrence, the line is missing.
  void offer(u32 from, u32 occurrence) {
    Way way = ways_[from];
    way.from = from, way.occurrence = occurrence;
    if (occurrence != kNone) {
      way.end = occurrences_[occurrence] + 1;
      if (!way.placed++) way.start = way.end - 1;
    }
    for (const Field& field : line_fields_) {
      u32 before = values_[size_t{from} * cells_ + field.cell];
      if (before != kNone && occurrence != kNone && (!before || columns_[field.column][occurrence] != before))
        way.cost += field.weight, way.main_cost += field.is_main * field.weight;
      u64 change = hash_of(field, bound_after(field, before, occurrence)) - hash_of(field, before);
      way.bindings += change, way.main_bindings += field.is_main * change;
    }
    if (way.cost <= most_cost_) offers_.push_back(way);
  }

  void drop_beaten() {
    sort_with_budget(offers_.begin(), offers_.end(), [](const Way& a, const Way& b) {
      return std::tie(a.bindings, a.placed, a.end, a.cost, b.start, a.from) <
             std::tie(b.bindings, b.placed, b.end, b.cost, a.start, b.from);
    });
    size_t kept = 0;
    for (const Way& way : offers_) {
      const Way& last = offers_[kept - !!kept];
      bool is_alike = kept && last.bindings == way.bindings && last.placed == way.placed;
      if (!is_alike || std::tie(way.cost, last.start) < std::tie(last.cost, way.start)) offers_[kept++] = way;
    }
    offers_.resize(kept);
  }

  // A way that jumps ahead to hold a light link looks good until it runs out of lines. So beside the best
  // ways, the earliest of each process is kept, which has the most room.
  void keep_promising(size_t width) {
    Slots::View view = slots_.reset(offers_.size());
    leaders_.clear();
    for (u32 j = 0; j < offers_.size(); ++j, spend(16)) {
      const Way& way = offers_[j];
      u32 count = u32(leaders_.size());
      leaders_.push_back(j);
      u32 found = view.find(finish(way.main_bindings), count, [&](u32 number) {
        return offers_[leaders_[number]].main_bindings == way.main_bindings;
      });
      const Way& leader = offers_[leaders_[found]];
      if (std::tie(way.main_cost, way.end, way.cost) < std::tie(leader.main_cost, leader.end, leader.cost))
        leaders_[found] = j;
      leaders_.resize(count + (found == count));
    }
    everyone_.resize(offers_.size());
    std::iota(everyone_.begin(), everyone_.end(), 0);
    is_kept_.assign(offers_.size(), false);
    for (Buffer<u32>* numbers : {&leaders_, &everyone_}) {
      u32* end = numbers->begin() + std::min(numbers->size(), numbers == &leaders_ ? width : width / 2);
      std::nth_element(numbers->begin(), end, numbers->end(), [&](u32 a, u32 b) {
        return is_better(offers_[a], offers_[b]) || (!is_better(offers_[b], offers_[a]) && a < b);
      });
      std::for_each(numbers->begin(), end, [&](u32 j) { is_kept_[j] = true; });
    }
    size_t kept = 0;
    for (size_t j = 0; j < offers_.size(); ++j)
      if (is_kept_[j])
        offers_[kept++] = offers_[j];
      else
        least_dropped_ = std::min(least_dropped_, Score(offers_[j].cost, offers_[j].span()));
    offers_.resize(kept);
  }

  void advance() {
    size_t first = trail_.size() - ways_.size();
    if (trail_.size() + offers_.size() >= kNone) throw LimitReached{"states", double(kNone)};
    next_values_.clear();
    for (const Way& way : offers_) {
      u32* values = next_values_.extend(cells_);
      std::copy_n(values_.data() + size_t{way.from} * cells_, cells_, values);
      for (const Field& field : line_fields_)
        values[field.cell] = bound_after(field, values[field.cell], way.occurrence);
      trail_.push_back({u32(first + way.from), way.occurrence == kNone ? kNone : way.end - 1});
      spend(8 + cells_ / 4);
    }
    std::swap(ways_, offers_);
    std::swap(values_, next_values_);
  }

  struct Step {
    u32 from, position;
  };

  Word free_, u_;
  const Differences& room_;
  Buffer<u32> alphabet_;
  Places places_;
  const std::vector<Word>& columns_;
  Vector<Buffer<u64>> by_value_;  // each column's values with their indices, in order
  Buffer<Field> fields_;
  Buffer<u32> first_field_;  // of each line, and one past the last
  u32 cells_ = 0;

  u64 most_cost_ = 0;
  Score least_dropped_;
  size_t line_ = 0;
  Word occurrences_;  // of this line's letter
  Span<Field> line_fields_;
  Buffer<Way> ways_, offers_;
  Buffer<u32> values_, next_values_;  // the cells of each way
  Buffer<Step> trail_;
  Buffer<Link> links_;
  Slots slots_;
  Buffer<u32> leaders_, everyone_;
  Buffer<bool> is_kept_;
};

}  // namespace

Placement place_linked(Word w, Word u, size_t wanted, Word fields, const std::vector<Word>& columns,
                       Word barred, size_t effort) {
  Buffer<u32> free;
  free.append(w);
  for (u32 p : barred) free[p] = kNone;
  Differences room(free, u);
  if (*room.longest < wanted) return {std::nullopt, true};
  LinkedSearch search(w, free, u, room, fields, columns);
  // Where every link can hold, ways end at the first that breaks, and few are left.
  if (Placement found = search.run(0, effort); found.first) return found;
  // Otherwise a narrow search sets a bound, which most ways of the wide one soon pass.
  Placement rough = search.run(kNoCost, effort / 8);
  if (rough.second) return rough;
  Placement found = search.run(search.best_cost, effort);
  return found.first ? std::move(found) : std::move(rough);
}

}  // namespace scatfact
