//! What is known of a law without the crate.

use super::Law;

impl Law {
    /// The variance over the mean, less 1; and the mean. A zero-modified law gives its inner one's.
    pub fn overdispersion_and_mean(self) -> (f64, f64) {
        match self {
            Self::Binomial(n, p) => (-p, n as f64 * p),
            Self::NegativeBinomial(r, p) => ((1.0 - p) / p, r * (1.0 - p) / p),
            Self::WithMean(mean, r) => (mean / r, mean),
            Self::Poisson(mean) => (0.0, mean),
            Self::Hypergeometric(population, marked, drawn) => {
                let share = |part: u64| part as f64 / population.max(1) as f64;
                let left = (population - drawn) as f64 / (population.max(2) - 1) as f64;
                (share(population - marked) * left - 1.0, drawn as f64 * share(marked))
            }
            Self::BetaBinomial(n, a, b) => {
                let n = n as f64;
                (b / (a + b) * ((a + b + n) / (a + b + 1.0)) - 1.0, n * (a / (a + b)))
            }
            _ => self.modification().unwrap().0.overdispersion_and_mean(),
        }
    }

    /// Whether neighbouring steps are surely further apart than the error of `cdf`.
    pub fn is_resolved(self) -> bool {
        let (overdispersion, mean) = self.overdispersion_and_mean();
        let sd = (mean * (1.0 + overdispersion)).max(0.0).sqrt();
        match self {
            Self::BetaBinomial(n, a, b) => sd + n as f64 / (a + b) < 1e11,
            _ => mean == 0.0 || overdispersion + sd < 1e12,
        }
    }

    /// The masses from 0 to where they are negligible, by their ratios alone.
    pub fn summed_masses(self) -> Vec<f64> {
        if let Some((inner, zeros, is_hurdle)) = self.modification() {
            return with_zeros(inner.summed_masses(), zeros, is_hurdle);
        }
        let (overdispersion, mean) = self.overdispersion_and_mean();
        let ratio = |k: usize| match self {
            Self::Binomial(n, p) => (n as f64 - k as f64) * p / ((k + 1) as f64 * (1.0 - p)),
            Self::Hypergeometric(population, marked, drawn) => {
                let neither = (population - marked) as f64 - drawn as f64 + k as f64;
                (marked as f64 - k as f64) * (drawn as f64 - k as f64)
                    / ((k + 1) as f64 * (neither + 1.0))
            }
            Self::BetaBinomial(n, a, b) if (k as u64) < n => {
                let others = n as f64 - k as f64;
                others * (k as f64 + a) / ((k + 1) as f64 * (others - 1.0 + b))
            }
            Self::BetaBinomial(..) => 0.0,
            _ => (mean + overdispersion * k as f64) / ((k + 1) as f64 * (1.0 + overdispersion)),
        };
        let peak =
            if overdispersion < 0.0 { mean.round() } else { (mean - overdispersion).max(0.0) }
                as usize;
        let mut masses = vec![1.0; peak + 1];
        for k in (0..peak).rev() {
            masses[k] = masses[k + 1] / ratio(k);
        }
        while masses[masses.len() - 1] > 1e-40 {
            masses.push(masses[masses.len() - 1] * ratio(masses.len() - 1));
        }
        let total: f64 = masses.iter().sum();
        masses.iter().map(|mass| mass / total).collect()
    }
}

/// The masses of a zero-modified law, from those of the inner one.
pub fn with_zeros(mut masses: Vec<f64>, zeros: f64, is_hurdle: bool) -> Vec<f64> {
    if is_hurdle {
        masses[0] = 0.0;
    }
    let total: f64 = masses.iter().sum();
    masses.iter_mut().for_each(|mass| *mass *= (1.0 - zeros) / total);
    masses[0] += zeros;
    masses
}
