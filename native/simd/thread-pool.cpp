#include "simd/thread-pool.h"

#include <algorithm>
#include <chrono>

namespace sharpwave {
namespace {

constexpr size_t kCacheLine = 64;
// The next stage usually follows within this time, and waking a sleeping thread costs about as much.
constexpr std::chrono::microseconds kSpinTime{200};

}  // namespace

ThreadPool::~ThreadPool() {
  {
    std::lock_guard lock(mutex_);
    stopping_ = true;
    generation_++;
  }
  wake_.notify_all();
  for (std::thread& worker : workers_) worker.join();
}

void ThreadPool::run(size_t items, size_t threads, size_t scratchDoubles, const Task& task) {
  threads = std::max<size_t>(1, std::min(threads, items));
  const size_t padded = scratchDoubles + kCacheLine / sizeof(double);
#if defined(__SANITIZE_ADDRESS__)
  // What a larger job has left would hide an overrun.
  scratch_.clear();
#endif
  if (scratch_.size() < threads) scratch_.resize(threads);
  for (size_t thread = 0; thread < threads; thread++) {
    if (scratch_[thread].size() < padded) scratch_[thread].resize(padded);
  }
  while (workers_.size() + 1 < threads) workers_.emplace_back(&ThreadPool::work, this, workers_.size() + 1);

  Job job{task, items, threads, std::vector<std::atomic<size_t>>(threads)};
  if (threads == 1) return drain(job, 0);
  {
    std::lock_guard lock(mutex_);
    job_ = &job;
    generation_++;
  }
  wake_.notify_all();
  drain(job, 0);
  {
    // Workers that have not joined by now never will, so a descheduled one delays nothing.
    std::lock_guard lock(mutex_);
    job_ = nullptr;
  }
  while (busyWorkers_ > 0) std::this_thread::yield();
}

void ThreadPool::drain(Job& job, size_t thread) {
  double* scratch = scratch_[thread].data();
  scratch += (kCacheLine - reinterpret_cast<uintptr_t>(scratch) % kCacheLine) % kCacheLine / sizeof(double);
  // A thread starts on the same share each time, whose data is then in its cache, and helps the others afterwards.
  for (size_t turn = 0; turn < job.threads; turn++) {
    const size_t share = (thread + turn) % job.threads;
    const size_t first = share * job.items / job.threads, end = (share + 1) * job.items / job.threads;
    for (size_t item = first + job.taken[share]++; item < end; item = first + job.taken[share]++)
      job.task(item, scratch);
  }
}

void ThreadPool::work(size_t thread) {
  for (uint64_t seen = 0;;) {
    const auto deadline = std::chrono::steady_clock::now() + kSpinTime;
    while (generation_ == seen && std::chrono::steady_clock::now() < deadline) std::this_thread::yield();

    std::unique_lock lock(mutex_);
    wake_.wait(lock, [&] { return generation_ != seen; });
    if (stopping_) return;
    seen = generation_;
    Job* job = job_;
    if (job == nullptr || thread >= job->threads) continue;
    busyWorkers_++;
    lock.unlock();
    drain(*job, thread);
    busyWorkers_--;
  }
}

}  // namespace sharpwave
