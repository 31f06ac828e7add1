//! Turns the pages of a long table.

use super::reactive::nothing;
use leptos::prelude::*;
use sigmafix_engine::quantity::rounding;
use std::rc::Rc;

/// For `total` rows, `size` to a page; nothing if they all fit on one. Pages count from 0.
pub fn pager(
    title: &str,
    page: usize,
    size: usize,
    total: usize,
    turn: impl Fn(usize) + 'static,
) -> AnyView {
    if total <= size {
        return nothing();
    }

    let pager = Pager {
        page,
        size,
        total,
        turn: Rc::new(turn),
    };
    pager.view(title)
}

struct Pager {
    page: usize,
    size: usize,
    total: usize,
    turn: Rc<dyn Fn(usize)>,
}

impl Pager {
    fn view(self, title: &str) -> AnyView {
        let previous = self.button("‹", title, "previous", self.page.saturating_sub(1));
        let next = self.button("›", title, "next", self.last_page().min(self.page + 1));

        let first_row = self.page * self.size + 1;
        let last_row = self.total.min((self.page + 1) * self.size);
        let extent = format!("–{last_row} of {}", rounding::count(self.total as u64));

        view! {
            <span class="pager">
                {previous}
                <input
                    type="text"
                    inputmode="numeric"
                    aria-label=format!("{title}: go to row")
                    prop:value=first_row.to_string()
                    on:change=move |event| self.go_to_row(&event_target_value(&event))
                />
                {extent}
                {next}
            </span>
        }
        .into_any()
    }

    fn button(&self, symbol: &'static str, title: &str, which: &str, page: usize) -> AnyView {
        let turn = self.turn.clone();
        view! {
            <button
                class="icon"
                aria-label=format!("{title}: {which} page")
                disabled=page == self.page
                on:click=move |_| turn(page)
            >
                {symbol}
            </button>
        }
        .into_any()
    }

    /// The user counts rows from 1.
    fn go_to_row(&self, typed: &str) {
        if let Ok(row) = typed.trim().parse::<usize>() {
            let page = row.saturating_sub(1) / self.size;
            (self.turn)(page.min(self.last_page()));
        }
    }

    fn last_page(&self) -> usize {
        (self.total - 1) / self.size
    }
}
