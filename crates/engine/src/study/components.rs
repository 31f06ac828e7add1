//! Error components, and the values or readings that they belong to.

use super::edit::as_text;
use super::field::{Choices, Field, Measured, Spec, field, quantity};
use super::node::Node;
use super::readings::read_readings;
use crate::diagnostic::{Code, Result};
use crate::quantity::{Measure, Spread};
use crate::uncertainty::distribution::Shape;
use crate::uncertainty::input::Component;
use crate::uncertainty::skewed::Law;
use crate::{choices, fields};

choices! {
    /// The ways in which an error can be described.
    pub enum Form {
        Normal = ("normal", "Normal"),
        Uniform = ("uniform", "Uniform"),
        Triangular = ("triangular", "Triangular"),
        Arcsine = ("arcsine", "Arcsine"),
        Trapezoid = ("trapezoid", "Trapezoid"),
        Curvilinear = ("curvilinear", "Curvilinear"),
        Student = ("student", "Student t"),
        Lognormal = ("lognormal", "Lognormal"),
        Gamma = ("gamma", "Gamma"),
        Resolution = ("resolution", "Resolution"),
        Readings = ("readings", "Readings"),
        Range = ("range", "Range"),
    }
}

fields! {
    /// One error component. Each [`Form`] has some of these fields.
    pub static COMPONENT: ComponentFields {
        /// How the error is described.
        distribution: Form = field("Distribution"),
        /// What its row of the budget is called.
        name: String = field("Name in the budget"),
        /// The standard uncertainty.
        u: Spread = quantity("standard u", Measured::Varies),
        /// An expanded uncertainty, as on a certificate.
        expanded: Spread = quantity("expanded U", Measured::Varies),
        /// The factor that the expanded uncertainty is stated at.
        k: f64 = field("Coverage factor k").above_zero(),
        /// Half the width of the distribution.
        half_width: Spread = quantity("± limit", Measured::Varies),
        /// The width of a trapezoid's top over that of its base.
        top_ratio: f64 = field("Top ÷ base").within(0.0, 1.0),
        /// How far the limit itself may be off.
        limit_doubt: Spread = quantity("Doubt in the limit ±", Measured::Varies),
        /// What Student's t is multiplied by.
        scale: Spread = quantity("scale", Measured::Varies),
        /// One unit in the last digit of a display.
        step: Spread = quantity("step", Measured::Varies),
        /// Repeated readings, whose mean has this error.
        readings: Vec<f64> = quantity("values", Measured::Varies),
        /// The standard deviation of one reading. A pooled one has its own degrees of freedom.
        sd: Spread = quantity("sd of one", Measured::Varies),
        /// The largest reading less the smallest.
        range: Spread = quantity("max − min", Measured::Varies),
        /// How many readings are averaged.
        count: u64 = field("Number of readings").within(1.0, 1e6),
        /// How well u itself is known; if empty, infinite, or one less than the number of readings.
        dof: f64 = field("Degrees of freedom").within(1.0, 1e30),
    }
}

impl Form {
    /// By its name or by another in common use. Letter case, spaces and punctuation do not matter,
    /// nor does the word “distribution”.
    pub fn called(text: &str) -> Option<Self> {
        let mut word = text.to_lowercase().replace("distribution", "");
        word.retain(char::is_alphanumeric);

        Self::named(&word).or(match word.as_str() {
            "gaussian" | "gauss" => Some(Self::Normal),
            "rectangular" | "rectangle" | "rect" | "flat" => Some(Self::Uniform),
            "triangle" | "simpson" => Some(Self::Triangular),
            "ushaped" | "ushape" | "u" | "arcsin" => Some(Self::Arcsine),
            "trapezoidal" | "trapezium" => Some(Self::Trapezoid),
            "curvilineartrapezoid" | "ctrap" => Some(Self::Curvilinear),
            "t" | "studentt" | "students" | "studentst" => Some(Self::Student),
            "rounding" | "quantisation" | "quantization" => Some(Self::Resolution),
            "typea" | "pooled" => Some(Self::Readings),
            _ => None,
        })
    }

    /// The fields that belong to it, besides `distribution` and `name`.
    pub fn fields(self) -> Vec<&'static Spec> {
        let all = &COMPONENT;
        match self {
            Self::Normal => vec![&all.u, &all.expanded, &all.k, &all.dof],
            Self::Uniform | Self::Triangular | Self::Arcsine => {
                vec![&all.half_width, &all.u, &all.dof]
            }
            Self::Trapezoid => vec![&all.half_width, &all.u, &all.top_ratio, &all.dof],
            Self::Curvilinear => vec![&all.half_width, &all.limit_doubt, &all.dof],
            Self::Student => vec![&all.scale, &all.u, &all.dof],
            Self::Lognormal | Self::Gamma => vec![&all.u, &all.dof],
            Self::Resolution => vec![&all.step, &all.dof],
            Self::Readings => vec![&all.readings, &all.sd, &all.count, &all.dof],
            Self::Range => vec![&all.range, &all.count, &all.dof],
        }
    }
}

/// One component or a list of them, for a quantity of this `value`. With no value, relative sizes
/// are refused. `name` is for the components that have none of their own.
pub fn read_components(
    node: &Node,
    name: &str,
    measure: &Measure,
    value: Option<f64>,
) -> Result<Vec<Component>> {
    let is_list = node.raw().is_array() || node.is_blank();
    let nodes = if is_list {
        node.rows()?
    } else {
        vec![node.clone()]
    };

    // A unit declared for readings says nothing of their errors: 30 beside degrees is more likely
    // seconds.
    let measure = if measure.unit.is_angle && value.is_none() {
        &Measure::angle(None)
    } else {
        measure
    };

    nodes
        .iter()
        .map(|node| {
            ComponentReader {
                node,
                measure,
                value,
            }
            .read(name)
        })
        .collect()
}

struct ComponentReader<'a> {
    node: &'a Node<'a>,
    measure: &'a Measure,
    /// What a relative size is a share of.
    value: Option<f64>,
}

impl ComponentReader<'_> {
    fn read(&self, default_name: &str) -> Result<Component> {
        let form = self.form()?;
        let own_name = self.node.optional(&COMPONENT.name)?;
        let name = own_name.as_deref().unwrap_or(default_name);

        let mut component = self.node.placed(self.of_form(form, name))?;
        if form != Form::Student && self.node.has(&COMPONENT.dof) {
            component.dof = self.node.read(&COMPONENT.dof)?;
        }
        Ok(component)
    }

    /// Also checks that the component has no field of another form.
    fn form(&self) -> Result<Form> {
        let node = self.node;
        if !node.raw().is_object() {
            return Err(node.error(
                Code::WrongType,
                "An error is an object such as {\"distribution\": \"normal\", \"u\": \"2 mm\"}.",
            ));
        }
        if !node.has(&COMPONENT.distribution) {
            return Err(node.at(&COMPONENT.distribution).error(
                Code::Missing,
                "Choose a distribution: a size alone does not say what the uncertainty is.",
            ));
        }

        let form = match Form::called(&as_text(COMPONENT.distribution.of(node.raw()))) {
            Some(form) => form,
            None => node.read(&COMPONENT.distribution)?,
        };
        let mut known: Vec<&Spec> = vec![&COMPONENT.distribution, &COMPONENT.name];
        known.extend(form.fields());
        node.check_fields(&known)?;
        Ok(form)
    }

    fn of_form(&self, form: Form, name: &str) -> Result<Component> {
        match form {
            Form::Normal => self.normal(name),
            Form::Uniform => self.bounded(name, Shape::Uniform),
            Form::Triangular => self.bounded(name, Shape::Triangular),
            Form::Arcsine => self.bounded(name, Shape::Arcsine),
            Form::Trapezoid => {
                let top = self.node.read(&COMPONENT.top_ratio)?;
                self.bounded(name, Shape::Trapezoid { top })
            }
            Form::Curvilinear => {
                let doubt =
                    self.size(&COMPONENT.limit_doubt)? / self.size(&COMPONENT.half_width)?;
                self.bounded(name, Shape::Curvilinear { doubt })
            }
            Form::Student => self.student(name),
            Form::Lognormal => self.skewed(name, Law::Lognormal),
            Form::Gamma => self.skewed(name, Law::Gamma),
            Form::Resolution => Component::of_resolution(name, self.size(&COMPONENT.step)?),
            Form::Readings => self.readings(name),
            Form::Range => self.range(name),
        }
    }

    fn normal(&self, name: &str) -> Result<Component> {
        let u = if self.uses_second(&COMPONENT.u, &COMPONENT.expanded)? {
            self.size(&COMPONENT.expanded)? / self.node.read(&COMPONENT.k)?
        } else if self.node.has(&COMPONENT.k) {
            let message = "k belongs with an expanded uncertainty, not with u.";
            return Err(self.node.at(&COMPONENT.k).error(Code::Conflict, message));
        } else {
            self.size(&COMPONENT.u)?
        };
        Component::with_u(name, Shape::Normal, u)
    }

    fn bounded(&self, name: &str, shape: Shape) -> Result<Component> {
        if self.uses_second(&COMPONENT.half_width, &COMPONENT.u)? {
            Component::with_u(name, shape, self.size(&COMPONENT.u)?)
        } else {
            Component::with_half_width(name, shape, self.size(&COMPONENT.half_width)?)
        }
    }

    fn student(&self, name: &str) -> Result<Component> {
        if self.uses_second(&COMPONENT.scale, &COMPONENT.u)? {
            let dof = self.node.read(&COMPONENT.dof)?;
            Component::with_u(name, Shape::Student { dof }, self.size(&COMPONENT.u)?)
        } else {
            let scale = self.size(&COMPONENT.scale)?;
            Component::student(name, scale, self.node.read(&COMPONENT.dof)?)
        }
    }

    fn skewed(&self, name: &str, law: Law) -> Result<Component> {
        let Some(mean) = self.value else {
            return Err(self.node.at(&COMPONENT.distribution).error(
                Code::Conflict,
                "A lognormal or gamma distribution takes its mean from a value, and this error \
                 belongs to no single one. Choose another distribution.",
            ));
        };
        Component::skewed(name, law, mean, self.size(&COMPONENT.u)?)
    }

    fn readings(&self, name: &str) -> Result<Component> {
        if self.uses_second(&COMPONENT.readings, &COMPONENT.sd)? {
            return self.mean_with_known_sd(name);
        }
        if self.node.has(&COMPONENT.dof) {
            return Err(self.node.at(&COMPONENT.dof).error(
                Code::Conflict,
                "Readings have their degrees of freedom from their number. Remove this, or give a \
                 pooled standard deviation in place of the values.",
            ));
        }

        let readings = read_readings(&self.node.at(&COMPONENT.readings), self.measure)?;
        Component::of_readings(name, &readings)
    }

    /// With degrees of freedom of its own, the standard deviation is a pooled one (JCGM 100 4.2.4).
    fn mean_with_known_sd(&self, name: &str) -> Result<Component> {
        let sd = self.size(&COMPONENT.sd)?;
        let count = self.node.read(&COMPONENT.count)? as f64;
        let dof = self.node.optional(&COMPONENT.dof)?.unwrap_or(count - 1.0);
        if dof == 0.0 {
            return Err(self.node.at(&COMPONENT.dof).error(
                Code::Missing,
                "One reading has no scatter of its own. Give the degrees of freedom of the earlier \
                 readings that the standard deviation comes from.",
            ));
        }
        Component::student(name, sd / count.sqrt(), dof)
    }

    fn range(&self, name: &str) -> Result<Component> {
        let range = self.size(&COMPONENT.range)?;
        let count = self.node.read(&COMPONENT.count)?;
        if count < 2 {
            let message = "A range needs at least two readings. Give their number.";
            return Err(self
                .node
                .at(&COMPONENT.count)
                .error(Code::OutOfRange, message));
        }
        Component::of_range(name, range, count as usize)
    }

    fn size(&self, field: &Field<Spread>) -> Result<f64> {
        let node = self.node.at(field);
        if node.is_blank() {
            return Err(node.error(
                Code::Empty,
                "This is empty. Give the size of this error, or remove the error.",
            ));
        }
        match self.value {
            Some(value) => node.size_beside(value, self.measure),
            None => node.size(self.measure),
        }
    }

    /// Which of two ways of giving the size was used. If both are empty, it is the one that the
    /// form shows, so that the error lands on a field in view.
    fn uses_second(&self, first: &Spec, second: &Spec) -> Result<bool> {
        match (self.node.has(first), self.node.has(second)) {
            (true, true) => {
                let message = format!("Give either {} or {}, not both.", first.name, second.name);
                Err(self.node.error(Code::Conflict, message))
            }
            (false, false) => Ok(!second.of(self.node.raw()).is_null()),
            (_, has_second) => Ok(has_second),
        }
    }
}
