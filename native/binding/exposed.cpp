#include "binding/exposed.h"

#include <algorithm>

namespace sharpwave::binding {

const std::shared_ptr<Collectable::List>& Collectable::ofThisThread() {
  thread_local const auto list = std::make_shared<List>();
  return list;
}

Collectable::Collectable() : list_(ofThisThread()), place_(list_->insert(list_->end(), this)) {}

Collectable::~Collectable() {
  if (list_) list_->erase(place_);
}

void Collectable::releaseSome() {
  // A bounded share, or making many objects that stay would take quadratic time.
  constexpr size_t kAtOnce = 16;
  List& list = *ofThisThread();
  for (size_t left = std::min(kAtOnce, list.size()); left > 0; left--) {
    Collectable* oldest = list.front();
    if (oldest->releaseIfCollected()) {
      list.pop_front();
      oldest->list_.reset();
    } else {
      list.splice(list.end(), list, list.begin());
    }
  }
}

}  // namespace sharpwave::binding
