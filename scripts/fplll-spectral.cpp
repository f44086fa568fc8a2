// The spectral test through fplll's library, for compare-fplll.
// Usage: fplll-spectral MODULUS MULTIPLIER LAST. Prints "t nu^2 seconds" for t = 2..LAST.

#include <fplll.h>
#include <sys/resource.h>

#include <cstdlib>
#include <iostream>
#include <vector>

using namespace fplll;
using Integer = Z_NR<mpz_t>;
using Basis = ZZ_mat<mpz_t>;

// A BKZ block size (0 is LLL alone), and the dimensions in which it may be the quickest.
struct Route {
  int block, first, last;
};
const Route ROUTES[] = {{0, 2, 42}, {10, 24, 44}, {20, 30, 48}};

double user_seconds() {
  rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  return usage.ru_utime.tv_sec + usage.ru_utime.tv_usec / 1e6;
}

void require(int status) {
  if (status != RED_SUCCESS) {
    std::cerr << get_red_status_str(status) << '\n';
    std::exit(1);
  }
}

// Reduces the basis, and returns the least squared length in its lattice.
Integer minimum(Basis &basis, int block) {
  require(lll_reduction(basis));
  if (block > 0) require(bkz_reduction(basis, block, BKZ_AUTO_ABORT));
  std::vector<Integer> coordinates;
  require(shortest_vector(basis, coordinates, SVPM_PROVED));
  Integer norm, entry;
  for (int column = 0; column < basis.get_cols(); column++) {
    entry = 0L;
    for (size_t row = 0; row < coordinates.size(); row++)
      entry.addmul(coordinates[row], basis[row][column]);
    norm.addmul(entry, entry);
  }
  return norm;
}

int main(int count, char **arguments) {
  if (count != 4) return 2;
  Integer modulus, multiplier, power;
  modulus.set_str(arguments[1]);
  multiplier.set_str(arguments[2]);
  power = 1L;
  Basis basis(1, 1);
  basis[0][0] = modulus;
  for (int t = 2; t <= std::atoi(arguments[3]); t++) {
    power.mul(power, multiplier);
    power.mod(power, modulus);
    basis.resize(t, t);
    basis[t - 1][0].neg(power);
    basis[t - 1][t - 1] = 1L;
    const Basis extended = basis;
    Integer norm;
    double least = 1e300;
    for (const Route &route : ROUTES) {
      if (t < route.first || t > route.last) continue;
      // The last route reduces most, and its basis goes on to the next dimension.
      basis = extended;
      const double start = user_seconds();
      norm = minimum(basis, route.block);
      least = std::min(least, user_seconds() - start);
    }
    std::cout << t << ' ' << norm << ' ' << least << '\n';
  }
}
