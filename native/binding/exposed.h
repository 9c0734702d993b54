// Gives a C++ class to JavaScript.
//
// Node runs finalizers only when its event loop turns, so a plain loop that makes and drops simulations would keep
// every plan. An object's contents are therefore held apart from its wrapper, and each new object frees those of some
// wrappers that have been collected.
#pragma once

#include <napi.h>

#include <list>
#include <memory>
#include <type_traits>

namespace sharpwave::binding {

class Collectable {
 public:
  Collectable(const Collectable&) = delete;
  Collectable& operator=(const Collectable&) = delete;

 protected:
  Collectable();
  virtual ~Collectable();

  static void releaseSome();
  // Returns whether the wrapper has gone.
  virtual bool releaseIfCollected() = 0;

 private:
  using List = std::list<Collectable*>;

  // Shared, so that it outlives every object, in whatever order a thread ends.
  static const std::shared_ptr<List>& ofThisThread();

  std::shared_ptr<List> list_;
  List::iterator place_;
};

template <class Contents>
class Exposed : public Napi::ObjectWrap<Exposed<Contents>>, private Collectable {
  using Wrap = Napi::ObjectWrap<Exposed>;

 public:
  explicit Exposed(const Napi::CallbackInfo& info) : Wrap(info) {
    releaseSome();
    contents_ = std::make_unique<Contents>(info);
  }

  template <auto Member>
  static auto method(const char* name) {
    return Wrap::template InstanceMethod<&Exposed::call<Member>>(name);
  }

 private:
  template <auto Member>
  Napi::Value call(const Napi::CallbackInfo& info) {
    if constexpr (std::is_void_v<decltype((contents_.get()->*Member)(info))>) {
      (contents_.get()->*Member)(info);
      return info.Env().Undefined();
    } else {
      return (contents_.get()->*Member)(info);
    }
  }

  bool releaseIfCollected() override {
    if (!this->Value().IsEmpty()) return false;
    contents_.reset();
    return true;
  }

  std::unique_ptr<Contents> contents_;
};

}  // namespace sharpwave::binding
