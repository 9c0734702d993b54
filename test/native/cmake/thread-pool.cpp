// Drives pools as the addon does, for the thread sanitizer. The tasks write plain memory, so any ordering that the pool
// fails to give is a race.
#include "simd/thread-pool.h"

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <random>

namespace {

void check(bool holds, const char* complaint) {
  if (holds) return;
  std::fprintf(stderr, "%s\n", complaint);
  std::abort();
}

void runJob(sharpwave::ThreadPool& pool, std::mt19937& random) {
  const size_t items = random() % 40, threads = 1 + random() % 6, length = 1 + random() % 200;
  std::vector<int> visits(items);
  pool.run(items, threads, length, [&](size_t item, double* scratch) {
    check(reinterpret_cast<uintptr_t>(scratch) % 64 == 0, "The scratch does not start on a cache line.");
    std::fill_n(scratch, length, static_cast<double>(item));
    // Lets the workers in, even on one core.
    if (item % 8 == 0) std::this_thread::yield();
    check(scratch[length - 1] == static_cast<double>(item), "Two threads share their scratch.");
    visits[item]++;
  });
  check(std::all_of(visits.begin(), visits.end(), [](int count) { return count == 1; }), "An item did not run once.");
}

// Workers are met spinning and asleep, both by the next job and by the end of their pool.
void usePools(unsigned seed) {
  std::mt19937 random(seed);
  for (int made = 0; made < 20; made++) {
    sharpwave::ThreadPool pool;
    for (int job = 0; job < 3 * made; job++) {
      runJob(pool, random);
      if (random() % 8 == 0) std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
  }
}

}  // namespace

int main() {
  std::thread other(usePools, 2);
  usePools(1);
  other.join();
}
