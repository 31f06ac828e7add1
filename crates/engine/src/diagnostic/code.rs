//! Every kind of error and warning. Programs rely on these names, so a released one never changes.

use serde::{Deserialize, Serialize};

/// Declares the codes, and keeps each one's comment as its entry in the manual.
macro_rules! codes {
    ($(#[doc = $meaning:literal] $code:ident,)+) => {
        /// What kind of thing a diagnostic says. In JSON it is in snake case: `mirror_solution`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        #[serde(rename_all = "snake_case")]
        pub enum Code {
            $(#[doc = $meaning] $code,)+
        }

        impl Code {
            pub const ALL: &[Self] = &[$(Self::$code),+];

            pub fn meaning(self) -> &'static str {
                match self {
                    $(Self::$code => $meaning.trim_start(),)+
                }
            }
        }
    };
}

codes! {
    // One field
    /// A field that is needed has not been filled in yet.
    Empty,
    /// The study has a field that its tool does not know.
    UnknownField,
    /// A field holds the wrong kind of JSON, such as a list in place of text.
    WrongType,
    /// A field holds none of its choices.
    UnknownChoice,
    /// Text cannot be read as a number or an angle.
    NotANumber,
    /// A number can be read in two ways, as `1,234` can.
    AmbiguousNumber,
    /// A unit is not known.
    UnknownUnit,
    /// A number needs a unit here.
    MissingUnit,
    /// A quantity is of the wrong kind, such as a mass for a length.
    WrongUnit,
    /// A unit was assumed, can be read in two ways, or does not fit the size of the value.
    DoubtfulUnit,
    /// Text was read in one of two ways in which it could be meant.
    DoubtfulNotation,
    /// A number has more digits than can be kept, and they matter to the result.
    LostDigits,
    /// A temperature in °C or °F is used where its zero point matters.
    TemperatureZero,
    /// A value is outside what its field allows.
    OutOfRange,
    /// A name is not one that a formula can use.
    InvalidName,
    /// A name, or a pair of names, is used twice.
    DuplicateName,
    /// A name refers to nothing.
    UnknownName,

    // Fields together
    /// What was entered calls for something more.
    Missing,
    /// Two things that were entered exclude or contradict each other.
    Conflict,
    /// Something that was entered has no effect.
    Unused,
    /// There are too few rows, readings or values.
    TooFew,
    /// A stated limit of size is passed.
    LimitExceeded,
    /// Correlations are impossible, or cannot be reached with these distributions.
    InvalidCorrelation,
    /// An input has no error, so it counts as exact.
    TakenAsExact,
    /// A term that the procedure calls for is missing from the budget.
    IncompleteBudget,

    // Formulas and distributions
    /// A formula cannot be parsed.
    FormulaSyntax,
    /// A result is defined through itself.
    CircularFormula,
    /// A result or its uncertainty has no finite value at these inputs.
    Undefined,
    /// The model is too far from linear for its budget.
    Nonlinear,
    /// The values agree too well to show their scatter.
    NoSpread,
    /// No Johnson curve fits.
    NoCurve,

    // Geometry and adjustment
    /// The observations do not fix a point, a coordinate or a constant.
    Undetermined,
    /// The whole network can still shift, turn or scale.
    NoDatum,
    /// Points coincide that must be apart.
    Coincident,
    /// Rays, circles or spheres do not meet.
    NoIntersection,
    /// The iteration found no solution.
    NoConvergence,
    /// The layout fixes the result poorly.
    WeakGeometry,
    /// A mirror image of the solution fits as well.
    MirrorSolution,
    /// The solution may not be the one that fits best.
    DoubtfulMinimum,
    /// A point has no observation.
    Unobserved,
    /// Nothing checks the observations, so their scatter is unknown.
    NoRedundancy,
    /// The residuals are larger than the stated uncertainties allow.
    GlobalTestFailed,
    /// An observation or a reading does not fit the others.
    SuspectObservation,
    /// A reduction that may matter, for slope or curvature, is not applied.
    NotReduced,
    /// An instrument's correction changes with distance.
    ScaleError,
    /// A camera resolves or detects nothing.
    NotResolved,
    /// A camera's cut-off frequency is beyond what its pixels can sample.
    BeyondNyquist,
    /// A reference is too uncertain to judge a reading by.
    WeakReference,

    // Monte Carlo
    /// Some trials had no solution.
    FailedTrials,
    /// There are too few trials for the coverage probability.
    TooFewTrials,
    /// The trials seem to have no finite variance.
    NoFiniteVariance,
    /// An adaptive run reached its limit before it was stable.
    TrialLimit,

    // Files and the page
    /// The text is not a study, or not one of this tool.
    NotAStudy,
    /// The study is from a newer release.
    NewerFormat,
    /// A link or a stored study is damaged.
    Damaged,
    /// A file, or a part of it, cannot be read.
    Unreadable,
    /// A file is in a format that is not read.
    UnsupportedFormat,
    /// An import can be understood in more than one way, and needs a choice.
    UnsettledImport,
    /// There is no such table, file, command, example or stored study.
    Unavailable,
    /// A background worker stopped, or could not be understood.
    WorkerFailed,
}
