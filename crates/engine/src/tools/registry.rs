//! The one list of the tools.

use super::analysis::Analyser;
use crate::diagnostic::Result;
use crate::study::field::{Record, Spec};
use crate::study::{COMMON, Node};
use serde_json::Value;

/// Hands the list of tools to the macro `$consumer`, as rows of `Variant module "Name",`.
///
/// The module's name is also the tool's id in study files, routes and the command line, and names
/// its form on the page, its worker program and its folder of examples. The module has
/// `fields::StudyFields` and `analyse`.
#[macro_export]
macro_rules! with_tools {
    ($consumer:ident) => {
        $consumer! {
            Intersection intersection "Bearing intersection",
            Multilateration multilateration "Multilateration",
            Edm edm "Total-station calibration",
            Underwater underwater "Underwater positioning test",
            Camera camera "Camera resolution",
            Sample sample "Johnson-curve intervals",
            Formula formula "Your own formula",
            Network network "Survey network",
        }
    };
}

/// All that a session needs of a tool. A worker holds just one, so that no other tool's code is
/// linked into it.
#[derive(Clone, Copy)]
pub struct Definition {
    pub tool: Tool,
    pub fields: &'static [&'static Spec],
    pub analyse: Analyser,
}

macro_rules! declare_tool {
    ($($variant:ident $module:ident $name:literal,)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Tool {
            $($variant,)+
        }

        impl Tool {
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// As in study files, routes and the command line.
            pub const fn id(self) -> &'static str {
                match self {
                    $(Self::$variant => stringify!($module),)+
                }
            }

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)+
                }
            }

            /// The fields at the top of its studies, besides the common ones.
            pub const fn fields(self) -> &'static [&'static Spec] {
                match self {
                    $(Self::$variant => super::$module::fields::StudyFields::FIELDS,)+
                }
            }

            pub const fn definition(self) -> Definition {
                let analyse: Analyser = match self {
                    $(Self::$variant => super::$module::analyse,)+
                };
                Definition { tool: self, fields: self.fields(), analyse }
            }
        }
    };
}

with_tools!(declare_tool);

impl Tool {
    pub fn from_id(id: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|tool| tool.id() == id)
    }

    /// The tool that a study names.
    pub fn of(study: &Value) -> Result<Self> {
        let ids: Vec<&str> = Self::ALL.iter().map(|tool| tool.id()).collect();
        let index = Node::root(study).at(&COMMON.tool).choice_among(&ids)?;
        Ok(Self::ALL[index])
    }

    /// The tables that the page edits as grids, and that files can be imported into.
    pub fn tables(self) -> impl Iterator<Item = &'static Spec> {
        self.fields()
            .iter()
            .copied()
            .filter(|field| field.is_grid())
    }
}
