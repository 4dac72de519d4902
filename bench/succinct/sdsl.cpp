// Times one of sdsl-lite's structures on the bits and queries that compare.ts wrote.
// Usage: sdsl FOLDER plain|rrr|sparse|delta LENGTH. Prints: operation, nanoseconds, checksum.
#include <algorithm>
#include <chrono>
#include <fstream>
#include <sdsl/bit_vectors.hpp>
#include <sdsl/enc_vector.hpp>

using Numbers = std::vector<int32_t>;
static Numbers positions, ranks;

static Numbers load(const std::string& path) {
  std::ifstream file(path, std::ios::binary | std::ios::ate);
  Numbers numbers(file.tellg() / 4);
  file.seekg(0).read(reinterpret_cast<char*>(numbers.data()), numbers.size() * 4);
  return numbers;
}

template <class Operation>
static void measure(const char* name, const Numbers& queries, Operation operation) {
  using Clock = std::chrono::steady_clock;
  std::vector<double> times;
  volatile uint32_t checksum = 0;
  for (auto stop = Clock::now() + std::chrono::milliseconds(600); Clock::now() < stop;) {
    auto start = Clock::now();
    uint32_t sum = 0;
    for (int32_t query : queries) sum += operation(query);
    checksum = sum;
    times.push_back(std::chrono::duration<double, std::nano>(Clock::now() - start).count());
  }
  std::sort(times.begin(), times.end());
  printf("%s %f %d\n", name, times[times.size() / 2] / queries.size(), int32_t(checksum));
}

template <class Bits>
static void measureAll(const Bits& bits) {
  typename Bits::rank_1_type rank(&bits);
  typename Bits::select_1_type select(&bits);
  measure("access", positions, [&](int32_t i) { return bits[i]; });
  measure("rank", positions, [&](int32_t i) { return rank(i); });
  measure("select", ranks, [&](int32_t i) { return select(i + 1); });
}

int main(int, char** arguments) {
  std::string folder = arguments[1], codec = arguments[2];
  Numbers ones = load(folder + "/ones");
  positions = load(folder + "/positions");
  ranks = load(folder + "/ranks");
  sdsl::bit_vector bits(std::stoul(arguments[3]), 0);
  for (int32_t one : ones) bits[one] = 1;
  if (codec == "plain") measureAll(bits);
  if (codec == "rrr") measureAll(sdsl::rrr_vector<15>(bits));
  if (codec == "sparse") measureAll(sdsl::sd_vector<>(bits));
  if (codec == "delta") {
    sdsl::enc_vector<sdsl::coder::elias_delta, 32> gaps(std::vector<uint64_t>(ones.begin(), ones.end()));
    measure("select", ranks, [&](int32_t i) { return gaps[i]; });
  }
}
