// A stencil that grows by one side neighbour at a time: Gauss elimination with adaptive pivots (Harten and Chakravarthy
// 1991, 7.6 to 7.12). Each lane walks its own way.
#pragma once

#include "kernels/gather.h"
#include "kernels/mesh-frames.h"

namespace sharpwave::SHARPWAVE_TARGET {

class Hierarchy {
 public:
  Hierarchy(const MeshPolynomialsPlan& plan, const double* values, const Vec* own, const Frame& frame, ptrdiff_t cell)
      : plan_(plan),
        values_(values),
        own_(own),
        frame_(frame),
        cell_(cell),
        shapes_(plan, cell),
        monomials_(termsUpTo(plan.degree + (plan.bias > 1))) {}

  // One stencil for `count` variables from `first` on.
  __attribute__((noinline)) void grow(int first, int count, Polynomials& result) {
    const int terms = plan_.terms, columns = monomials_ + count;
    Place last{};
    for (int lane = 0; lane < kLanes; lane++) last.cell[lane] = static_cast<double>(cell_ + lane);
    for (int step = 0; step < terms; step++) {
      const int rows = 3 * (step + 1);
      for (int edge = 0; edge < 3; edge++) {
        Vec* row = rows_[3 * step + edge];
        fill(row, places_[3 * step + edge] = beyond(last, edge), first, count);
        for (int earlier = 0; earlier < step; earlier++) eliminate(row, earlier, columns);
      }
      const Vec central = monomials_ > terms ? best(step, terms, monomials_, true, splat(-1)) : splat(-1);
      const Vec chosen = best(step, monomials_, columns, plan_.isFullNorm, central);
      // Where no row will do, this term stays zero.
      Vec* pivot = pivots_[step];
      for (int column = step; column < columns; column++) pivot[column] = splat(column == step);
      for (int row = 0; row < rows; row++) {
        const auto take = [&](Vec& into, Vec value) { into = chosen == 1.0 * row ? value : into; };
        for (int column = step; column < columns; column++) take(pivot[column], rows_[row][column]);
        take(last.cell, places_[row].cell);
        take(last.x, places_[row].x);
        take(last.y, places_[row].y);
      }
      for (int column = step + 1; column < columns; column++) pivot[column] /= pivot[step];
      for (int row = 0; row < rows; row++) eliminate(rows_[row], step, columns);
    }
    for (int n = 0; n < count; n++) substitute(terms, terms, monomials_ + n, result[first + n]);
  }

 private:
  static constexpr int kMostMonomials = termsUpTo(kMostMeshDegree + 1), kMostColumns = kMostMonomials + kMostFields;
  static constexpr double kLeastPivot = 1e-8;

  struct Place {
    Vec cell, x, y;
  };

  static Vec at(const double* plane, Vec cells) {
    int32_t offsets[kLanes];
    for (int lane = 0; lane < kLanes; lane++) offsets[lane] = static_cast<int32_t>(cells[lane]);
    return gather(plane, offsets);
  }

  Vec walk(int plane, Vec cells) const { return at(plan_.walk + plane * plan_.planeLength, cells); }

  Place beyond(const Place& from, int edge) const {
    Place place{Vec{}, from.x + walk(plan_.kStepX + edge, from.cell) * shapes_.inverseSize(),
                from.y + walk(plan_.kStepY + edge, from.cell) * shapes_.inverseSize()};
    for (int lane = 0; lane < kLanes; lane++)
      place.cell[lane] = plan_.sides[edge * plan_.planeLength + static_cast<ptrdiff_t>(from.cell[lane])];
    return place;
  }

  // The means of the monomials over a cell, and then the rise of each variable.
  void fill(Vec* row, const Place& place, int first, int count) {
    const int degree = plan_.degree + (monomials_ > plan_.terms);
    Vec moments[kMostMeshDegree + 2][kMostMeshDegree + 2], scale = splat(1);
    moments[0][0] = scale;
    for (int sum = 1, term = 0; sum <= degree; sum++) {
      scale *= shapes_.inverseSize();
      for (int b = 0; b <= sum; b++, term++) moments[sum - b][b] = walk(plan_.kMoments + term, place.cell) * scale;
    }
    // Pascal's rule moves the origin, along one axis and then the other.
    for (int pass = 0; pass < degree; pass++)
      for (int b = 0; b < degree; b++)
        for (int a = degree - b; a > pass; a--) moments[a][b] += place.x * moments[a - 1][b];
    for (int pass = 0; pass < degree; pass++)
      for (int a = 0; a < degree; a++)
        for (int b = degree - a; b > pass; b--) moments[a][b] += place.y * moments[a][b - 1];
    for (int sum = 1, term = 0; sum <= degree; sum++)
      for (int b = 0; b <= sum; b++, term++)
        row[term] = moments[sum - b][b] - (term < plan_.terms ? shapes_.mean(term) : Vec{});

    const bool isPlain = plan_.frame == MeshPolynomialsPlan::Frame::kNone;
    Vec* const rises = rises_;
    for (int field = isPlain ? first : 0; field < (isPlain ? first + count : plan_.fields); field++)
      rises[field] = at(values_ + field * plan_.planeLength, place.cell) - own_[field];
    for (int n = first; n < first + count; n++)
      row[monomials_ + n - first] = isPlain ? rises[n] : dot(frame_.left + n * plan_.fields, rises, plan_.fields);
  }

  void eliminate(Vec* row, int step, int columns) const {
    for (int column = step + 1; column < columns; column++) row[column] -= row[step] * pivots_[step][column];
  }

  // Solves for the first `unknown` of `terms` coefficients. The others are given.
  void substitute(int unknown, int terms, int column, Vec* solution) const {
    for (int term = unknown - 1; term >= 0; term--) {
      solution[term] = pivots_[term][column];
      for (int later = term + 1; later < terms; later++) solution[term] -= pivots_[term][later] * solution[later];
    }
  }

  // The row whose solutions for these columns are least, or -1. The favourite's count for less.
  Vec best(int step, int from, int to, bool isFullNorm, Vec favourite) const {
    Vec chosen = splat(-1), least = splat(kInfinity);
    for (int row = 0; row < 3 * (step + 1); row++) {
      Vec norm{}, solution[kMostTerms];
      for (int column = from; column < to; column++) {
        solution[step] = rows_[row][column] / rows_[row][step];
        if (isFullNorm) substitute(step, step + 1, column, solution);
        for (int term = isFullNorm ? 0 : step; term <= step; term++) norm += kFactorials[term] * abs(solution[term]);
      }
      norm = favourite == 1.0 * row ? norm / plan_.bias : norm;
      norm = abs(rows_[row][step]) > kLeastPivot ? norm : splat(kInfinity);
      chosen = norm < least ? splat(row) : chosen;
      least = min(norm, least);
    }
    return chosen;
  }

  const MeshPolynomialsPlan& plan_;
  const double* const values_;
  const Vec* const own_;
  const Frame& frame_;
  const ptrdiff_t cell_;
  const Shapes shapes_;
  // With a bias, those of the next degree follow the unknowns. Their solutions are a stencil's errors (7.15).
  const int monomials_;
  Vec rows_[3 * kMostTerms][kMostColumns], pivots_[kMostTerms][kMostColumns], rises_[kMostFields];
  Place places_[3 * kMostTerms];
};

}  // namespace sharpwave::SHARPWAVE_TARGET
