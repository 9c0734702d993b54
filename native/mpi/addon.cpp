// The few calls of MPI that a distributed run needs. They block, and a failure within MPI ends every rank.
#include <mpi.h>
#include <napi.h>

#include <climits>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <vector>

namespace sharpwave::mpi {
namespace {

void require(Napi::Env env, bool condition, const char* complaint) {
  if (!condition) throw Napi::RangeError::New(env, complaint);
}

void requireRunning(Napi::Env env) {
  int isStarted = 0, isFinished = 0;
  MPI_Initialized(&isStarted);
  MPI_Finalized(&isFinished);
  require(env, isStarted && !isFinished, "MPI is not running");
}

int sizeOf(MPI_Comm communicator) {
  int size = 0;
  MPI_Comm_size(communicator, &size);
  return size;
}

int readRank(const Napi::Value& value) {
  const int rank = value.IsNumber() ? value.As<Napi::Number>().Int32Value() : -1;
  require(value.Env(), rank >= 0 && rank < sizeOf(MPI_COMM_WORLD), "there is no such rank");
  return rank;
}

template <class Element>
struct Span {
  Element* data;
  int length;
};

template <class Element>
Span<Element> readSpan(const Napi::Value& value, napi_typedarray_type type) {
  require(value.Env(), value.IsTypedArray() && value.As<Napi::TypedArray>().TypedArrayType() == type,
          "an array is of the wrong type");
  auto array = value.As<Napi::TypedArrayOf<Element>>();
  require(value.Env(), array.ElementLength() <= INT_MAX, "an array is too long for one message");
  return {array.Data(), static_cast<int>(array.ElementLength())};
}

Span<double> readDoubles(const Napi::Value& value) { return readSpan<double>(value, napi_float64_array); }

Napi::Value start(const Napi::CallbackInfo& info) {
  int isStarted = 0, provided = 0, rank = 0;
  MPI_Initialized(&isStarted);
  require(info.Env(), !isStarted, "MPI has been started before");
  // The threads of the kernels never call MPI.
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm machine;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  Napi::Object world = Napi::Object::New(info.Env());
  world["rank"] = rank;
  world["size"] = sizeOf(MPI_COMM_WORLD);
  world["ranksOnMachine"] = sizeOf(machine);
  MPI_Comm_free(&machine);
  return world;
}

void finish(const Napi::CallbackInfo& info) {
  requireRunning(info.Env());
  MPI_Finalize();
}

// This may be asked without starting MPI.
Napi::Value library(const Napi::CallbackInfo& info) {
  char text[MPI_MAX_LIBRARY_VERSION_STRING] = {};
  int length = 0;
  MPI_Get_library_version(text, &length);
  return Napi::String::New(info.Env(), text);
}

// Takes the bits of a double to an integer of the same order, and back.
int64_t reordered(int64_t bits) { return bits < 0 ? bits ^ INT64_MAX : bits; }

// As integers, because MPI leaves open which of two zeros is the larger, and what becomes of a NaN. Here it wins.
void max(const Napi::CallbackInfo& info) {
  requireRunning(info.Env());
  const auto [values, length] = readDoubles(info[0]);
  for (int n = 0; n < length; n++) {
    int64_t bits;
    std::memcpy(&bits, values + n, sizeof bits);
    bits = std::isnan(values[n]) ? INT64_C(0x7ff8000000000000) : reordered(bits);
    std::memcpy(values + n, &bits, sizeof bits);
  }
  MPI_Allreduce(MPI_IN_PLACE, values, length, MPI_INT64_T, MPI_MAX, MPI_COMM_WORLD);
  for (int n = 0; n < length; n++) {
    int64_t bits;
    std::memcpy(&bits, values + n, sizeof bits);
    bits = reordered(bits);
    std::memcpy(values + n, &bits, sizeof bits);
  }
}

void sum(const Napi::CallbackInfo& info) {
  requireRunning(info.Env());
  const auto [values, length] = readDoubles(info[0]);
  MPI_Allreduce(MPI_IN_PLACE, values, length, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
}

// The arguments are the root and its text, which the other ranks leave out.
Napi::Value broadcast(const Napi::CallbackInfo& info) {
  requireRunning(info.Env());
  const int root = readRank(info[0]);
  std::string text = info[1].IsString() ? info[1].As<Napi::String>().Utf8Value() : "";
  require(info.Env(), text.size() <= INT_MAX, "the text is too long for one message");
  int length = static_cast<int>(text.size());
  MPI_Bcast(&length, 1, MPI_INT, root, MPI_COMM_WORLD);
  text.resize(length);
  MPI_Bcast(text.data(), length, MPI_CHAR, root, MPI_COMM_WORLD);
  return Napi::String::New(info.Env(), text);
}

// What every MPI must allow.
constexpr int kMostTag = 32767;

struct Message {
  int peer, tag;
  Napi::Value array;
  Span<double> values;
};

std::vector<Message> readMessages(const Napi::Value& value) {
  require(value.Env(), value.IsArray(), "the messages must be an array");
  const auto list = value.As<Napi::Array>();
  std::vector<Message> messages;
  for (uint32_t n = 0; n < list.Length(); n++) {
    const Napi::Object message = list.Get(n).ToObject();
    const int tag = message.Get("tag").ToNumber().Int32Value();
    require(value.Env(), tag >= 0 && tag <= kMostTag, "a tag is out of range");
    messages.push_back({readRank(message.Get("peer")), tag, message.Get("values"), {}});
  }
  return messages;
}

// The arguments are the messages to send and those to receive.
void exchange(const Napi::CallbackInfo& info) {
  requireRunning(info.Env());
  std::vector<Message> outgoing = readMessages(info[0]), incoming = readMessages(info[1]);
  // Only now, since a getter could have detached an array.
  for (Message& message : outgoing) message.values = readDoubles(message.array);
  for (Message& message : incoming) message.values = readDoubles(message.array);
  std::vector<MPI_Request> requests(outgoing.size() + incoming.size());
  MPI_Request* request = requests.data();
  for (const auto& [peer, tag, array, values] : incoming) {
    MPI_Irecv(values.data, values.length, MPI_DOUBLE, peer, tag, MPI_COMM_WORLD, request++);
  }
  for (const auto& [peer, tag, array, values] : outgoing) {
    MPI_Isend(values.data, values.length, MPI_DOUBLE, peer, tag, MPI_COMM_WORLD, request++);
  }
  MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
}

Napi::Object initialise(Napi::Env env, Napi::Object exports) {
  exports["start"] = Napi::Function::New(env, start);
  exports["finish"] = Napi::Function::New(env, finish);
  exports["library"] = Napi::Function::New(env, library);
  exports["max"] = Napi::Function::New(env, max);
  exports["sum"] = Napi::Function::New(env, sum);
  exports["broadcast"] = Napi::Function::New(env, broadcast);
  exports["exchange"] = Napi::Function::New(env, exchange);
  return exports;
}

}  // namespace

NODE_API_MODULE(sharpwave_mpi, initialise)

}  // namespace sharpwave::mpi
