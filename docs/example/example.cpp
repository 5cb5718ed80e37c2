#include <compclust/parallel/session.hpp>
#include <compclust/sampler/fit.hpp>

#include <iostream>
#include <random>

int main() {
  const compclust::Session session;  // Needed only under mpirun.
  compclust::Pattern pattern{.points = {}, .types = {"red", "blue"}, .names = {}};
  std::mt19937 random(1);
  std::uniform_real_distribution<double> place(0, 100);
  for (int pair = 0; pair < 100; ++pair) {
    const compclust::Point red{place(random), place(random), 0};
    pattern.points.insert(pattern.points.end(), {red, {red.x + 0.6, red.y + 0.8, 1}});
  }
  const compclust::FitResult result = compclust::fit(pattern);
  if (!session.is_root()) return 0;
  std::cout << "sigma " << result.sigma.summary.mean << "\nclusters " << result.n_clusters.summary.mean
            << '\n';
}
