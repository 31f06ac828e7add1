//! Finds the page of each tool in the engine's list: the `PAGE` of the module with the tool's id.

use super::tool_page::ToolPage;
use sigmafix_engine::tools::Tool;

macro_rules! declare_pages {
    ($($variant:ident $module:ident $name:literal,)+) => {
        pub fn page(tool: Tool) -> &'static ToolPage {
            match tool {
                $(Tool::$variant => &super::$module::PAGE,)+
            }
        }
    };
}

sigmafix_engine::with_tools!(declare_pages);
