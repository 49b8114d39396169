// Luby A on CombBLAS, over the edges that pass a filter.
//
//   mpiexec -n RANKS filtered_mis GRAPH STRATEGY RUNS SECONDS CUTOFF...
//
// STRATEGY is "semiring", which tests the filter in every product as FilteredMIS does, or "prune", which
// first copies the edges that pass. With "-dense" appended, wide products use dense vectors.
//
// GRAPH is a symmetric matrix without self-loops, as native 64-bit integers: n, entries, n + 1 offsets,
// then the entries' indices, their counts and their latest dates. For each cutoff the program prints
// "time CUTOFF SECONDS" and "rounds CUTOFF ROUNDS" per run, stops after RUNS runs or once three or more add
// up to SECONDS, and writes the last set to GRAPH.CUTOFF as a byte per vertex.

#include <mpi.h>
#include <sched.h>

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <fstream>
#include <limits>
#include <memory>
#include <random>
#include <string>
#include <tuple>
#include <vector>

#include "CombBLAS/CombBLAS.h"

int cblas_splits = 1;  // the library expects the program to define it

// Wider than a draw: CombBLAS then filters entries before they enter its merge heap, not after.
struct Edge {
  int64_t latest;
  int64_t count;
};

namespace combblas {
DECLARE_PROMOTE(Edge, double, double)
}

namespace {

using Index = int64_t;
using Block = combblas::SpDCCols<Index, Edge>;
using Matrix = combblas::SpParMat<Index, Edge, Block>;
using Draws = combblas::FullyDistSpVec<Index, double>;
using Grid = std::shared_ptr<combblas::CommGrid>;

constexpr double kNoNeighbor = std::numeric_limits<double>::infinity();
// A dense product reads every entry, but without the sparse one's heap: it wins unless x is nearly empty.
constexpr Index kDenseFromOneIn = 64;
int64_t cutoff;

bool Fails(const Edge& edge) { return edge.count <= 0 || edge.latest > cutoff; }

// min.second, over the edges that pass or over all.
template <bool filtered>
struct MinSecond {
  static inline bool rejected = false;

  static double id() { return kNoNeighbor; }
  static MPI_Op mpi_op() { return MPI_MIN; }
  static double add(double x, double y) { return std::min(x, y); }
  static double multiply(const Edge& edge, double x) {
    rejected = filtered && Fails(edge);
    return rejected ? id() : x;
  }
  static void axpy(const Edge& edge, double x, double& y) {
    if (!filtered || !Fails(edge)) y = add(y, x);
  }
  // CombBLAS asks this after each product, and drops the product if it is true.
  static bool returnedSAID() { return rejected; }
};

std::vector<Index> ReadWords(std::ifstream& file, Index first, Index count) {
  std::vector<Index> words(count);
  file.seekg(first * sizeof(Index));
  if (!file.read(reinterpret_cast<char*>(words.data()), count * sizeof(Index))) {
    std::fprintf(stderr, "the graph file is missing or cut short\n");
    MPI_Abort(MPI_COMM_WORLD, 1);
  }
  return words;
}

// The range that CombBLAS gives to one of `parts` grid rows or columns: the last takes the remainder.
std::pair<Index, Index> Share(Index n, int part, int parts) {
  return {n / parts * part, part + 1 == parts ? n : n / parts * (part + 1)};
}

// The matrix is symmetric, so the file's rows serve as this rank's columns.
Block* ReadBlock(const std::string& path, const Grid& grid) {
  std::ifstream file(path, std::ios::binary);
  const auto header = ReadWords(file, 0, 2);
  const Index n = header[0], entries = header[1];
  const auto [top, bottom] = Share(n, grid->GetRankInProcCol(), grid->GetGridRows());
  const auto [left, right] = Share(n, grid->GetRankInProcRow(), grid->GetGridCols());
  const auto offsets = ReadWords(file, 2 + left, right - left + 1);
  const Index start = n + 3 + offsets.front(), length = offsets.back() - offsets.front();
  const auto rows = ReadWords(file, start, length);
  const auto counts = ReadWords(file, start + entries, length);
  const auto latest = ReadWords(file, start + 2 * entries, length);

  std::vector<std::tuple<Index, Index, Edge>> mine;
  for (Index column = 0, k = 0; column < right - left; ++column)
    for (; k < offsets[column + 1] - offsets.front(); ++k)
      if (top <= rows[k] && rows[k] < bottom)
        mine.emplace_back(rows[k] - top, column, Edge{latest[k], counts[k]});
  return new Block(bottom - top, right - left, mine.size(), mine.data(), false);
}

// y = A min.second x
template <class Semiring>
void Multiply(const Matrix& A, const Draws& x, Draws& y, bool dense) {
  if (!dense || x.getnnz() * kDenseFromOneIn < x.TotalLength()) return combblas::SpMV<Semiring>(A, x, y, false);
  combblas::FullyDistVec<Index, double> full(x.getcommgrid(), x.TotalLength(), kNoNeighbor);
  full.Set(x);
  y = Draws(combblas::SpMV<Semiring>(A, full), [](double least) { return least != kNoNeighbor; });
}

// Returns the winners of each round; together they are the set.
template <class Semiring>
std::vector<Draws> Luby(const Matrix& A, const Grid& grid, std::mt19937_64& random, bool dense) {
  const Index n = A.getncol();
  Draws undecided(combblas::FullyDistVec<Index, double>(grid, n, 0.0));
  Draws reached(grid, n);
  std::vector<Draws> winners;
  while (undecided.getnnz() > 0) {
    undecided.Apply([&](double) { return static_cast<double>(random() >> 11); });
    // reached = A min.second r; the winners have r < reached, or no undecided neighbour
    Multiply<Semiring>(A, undecided, reached, dense);
    winners.push_back(combblas::EWiseApply<double>(
        undecided, reached, [](double r, double) { return r; },
        [](double r, double least) { return r < least; }, false, true, kNoNeighbor, kNoNeighbor, true));
    // The winners and their neighbours retire.
    Multiply<Semiring>(A, winners.back(), reached, dense);
    undecided.Setminus(winners.back());
    undecided.Setminus(reached);
  }
  return winners;
}

void WriteSet(const std::string& path, std::vector<Draws>& winners, Index n, int rank) {
  std::vector<unsigned char> mine(n), all(n);
  for (Draws& round : winners)
    round.ApplyInd([&](double r, Index vertex) {
      mine[vertex] = 1;
      return r;
    });
  MPI_Reduce(mine.data(), all.data(), n, MPI_UNSIGNED_CHAR, MPI_MAX, 0, MPI_COMM_WORLD);
  if (rank == 0) std::ofstream(path, std::ios::binary).write(reinterpret_cast<char*>(all.data()), n);
}

// Ranks that share cores keep yielding to each other, and the kernel may leave them piled on one core.
void SpreadOverCores([[maybe_unused]] int rank, [[maybe_unused]] int ranks) {
#ifdef __linux__
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) != 0) return;
  const int count = CPU_COUNT(&cores);
  if (ranks <= count || ranks % count != 0) return;
  for (int core = 0, place = 0; core < CPU_SETSIZE; ++core)
    if (CPU_ISSET(core, &cores) && place++ != rank % count) CPU_CLR(core, &cores);
  sched_setaffinity(0, sizeof cores, &cores);
#endif
}

void Run(const std::vector<std::string>& arguments) {
  const Grid grid = std::make_shared<combblas::CommGrid>(MPI_COMM_WORLD, 0, 0);
  SpreadOverCores(grid->GetRank(), grid->GetSize());
  Matrix A(ReadBlock(arguments[0], grid), grid);
  const bool prune = arguments[1].find("prune") == 0, dense = arguments[1].find("-dense") != std::string::npos;
  const int runs = std::stoi(arguments[2]), rank = grid->GetRank();
  const double budget = std::stod(arguments[3]);
  const auto fails = [](const Edge& edge) { return Fails(edge); };
  std::mt19937_64 random(rank);
  for (size_t k = 4; k < arguments.size(); ++k) {
    cutoff = std::stoll(arguments[k]);
    std::vector<Draws> winners;
    double total = 0;
    for (int run = 0; run < runs && (run < 3 || total <= budget); ++run) {
      MPI_Barrier(MPI_COMM_WORLD);
      const double start = MPI_Wtime();
      winners = prune ? Luby<MinSecond<false>>(A.Prune(fails, false), grid, random, dense)
                      : Luby<MinSecond<true>>(A, grid, random, dense);
      double seconds = MPI_Wtime() - start;
      MPI_Bcast(&seconds, 1, MPI_DOUBLE, 0, MPI_COMM_WORLD);  // every rank stops after the same run
      total += seconds;
      const char* name = arguments[k].c_str();
      if (rank == 0) std::printf("time %s %.9f\nrounds %s %zu\n", name, seconds, name, winners.size());
    }
    WriteSet(arguments[0] + "." + arguments[k], winners, A.getncol(), rank);
  }
}

}  // namespace

int main(int argc, char** argv) {
  if (argc < 6) {
    std::fprintf(stderr, "usage: %s GRAPH STRATEGY RUNS SECONDS CUTOFF...\n", argv[0]);
    return 2;
  }
  MPI_Init(&argc, &argv);
  Run({argv + 1, argv + argc});
  MPI_Finalize();
}
