// Times rounds of patterns on hdt-cpp, with no binding in between. Usage: hdt-rounds FILE.hdt ROUNDS
// ROUNDS has the numbers of rounds, shapes and patterns to a shape on its first line. Then come all
// the terms, each ended by a NUL: three to a pattern, and empty for a wildcard.
// Prints the seconds and the rows of each shape of each round, a pair to a line.
#include <HDTManager.hpp>
#include <array>
#include <chrono>
#include <cstdio>
#include <fstream>
#include <vector>

using Pattern = std::array<std::string, 3>;

static size_t rowsOf(hdt::HDT &file, const Pattern &terms) {
  size_t rows = 0;
  auto *matches = file.search(terms[0].c_str(), terms[1].c_str(), terms[2].c_str());
  // Each step decodes the row's three terms.
  for (; matches->hasNext(); rows++) matches->next();
  delete matches;
  return rows;
}

int main(int, char **arguments) {
  std::ifstream input(arguments[2], std::ios::binary);
  size_t rounds, shapes, perShape;
  (input >> rounds >> shapes >> perShape).ignore();
  std::vector<Pattern> patterns(perShape);
  while (rounds-- > 0) {
    // Loaded and not mapped, so that no query waits for a page.
    hdt::HDT *file = hdt::HDTManager::loadIndexedHDT(arguments[1]);
    for (size_t shape = 0; shape < shapes; shape++) {
      for (Pattern &terms : patterns)
        for (std::string &term : terms) std::getline(input, term, '\0');
      size_t rows = 0;
      const auto begun = std::chrono::steady_clock::now();
      for (const Pattern &terms : patterns) rows += rowsOf(*file, terms);
      const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - begun;
      std::printf("%.9f %zu\n", seconds.count(), rows);
    }
    delete file;
  }
}
