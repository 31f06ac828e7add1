//! The one least-squares adjustment, for multilateration, baselines and survey networks.
//!
//! The normal equations are sparse and are eliminated in a minimum-degree order. Targets that see
//! only stations go first, block by block, so the cost grows linearly with their number.
//!
//! ```
//! use sigmafix_engine::adjustment::{Adjustment, Axis, Measurement, Problem, Role};
//! use sigmafix_engine::linear::Vector;
//!
//! // A line levelled twice from a benchmark at 100 m, each time with u = 2 mm.
//! let mut problem = Problem::default();
//! let benchmark = problem.add_point(Vector::new(0.0, 0.0, 100.0), [Role::Fixed; 3]);
//! let peg = problem.add_point(Vector::zeros(), [Role::Fixed, Role::Fixed, Role::Free]);
//! for rise in [1.498, 1.502] {
//!     problem.observe(Measurement::difference(benchmark, peg, Axis::Z), rise, 0.002);
//! }
//!
//! let adjustment = Adjustment::solve(problem).unwrap();
//! let height = adjustment.predict(&Measurement::parameter(peg.coordinate(Axis::Z)));
//! assert!((height.value - 101.5).abs() < 1e-9);
//! assert!((height.u - 0.002 / 2f64.sqrt()).abs() < 1e-12);
//! ```

mod covariance;
mod datum;
mod design;
mod ids;
mod measurement;
mod motions;
mod problem;
pub mod ranging;
pub mod registration;
mod resampling;
mod residuals;
mod solution;
mod solver;

pub use ids::{Axis, ByParameter, Meaning, ParameterId, PointId, Values};
pub use measurement::{Measurement, Term};
pub use problem::{Correlated, Failure, Freedom, Observation, Problem, Role};
pub use resampling::{Outputs, Resampler};
pub use residuals::{Check, GlobalTest};
pub use solution::{Adjustment, Prediction};
pub use solver::{Solver, Stopped};
