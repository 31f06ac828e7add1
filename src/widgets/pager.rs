//! Turns the pages of a long table.

use leptos::prelude::*;
use sigmafix_engine::quantity::rounding;

/// Nothing if all the rows fit on one page.
pub fn pager(
    title: &str,
    page: usize,
    size: usize,
    total: usize,
    turn: impl Fn(usize) + 'static,
) -> AnyView {
    if total <= size {
        return ().into_any();
    }
    let (turn, last): (std::rc::Rc<dyn Fn(usize)>, _) =
        (std::rc::Rc::new(turn), (total - 1) / size);
    let button = |symbol: &'static str, name: &str, to: usize| {
        let turn = turn.clone();
        view! { <button class="icon" aria-label=format!("{title}: {name} page") disabled=to == page on:click=move |_| turn(to)>{symbol}</button> }
    };
    let (previous, next) = (
        button("‹", "previous", page.saturating_sub(1)),
        button("›", "next", last.min(page + 1)),
    );
    let jump = move |event| {
        event_target_value(&event)
            .trim()
            .parse::<usize>()
            .into_iter()
            .for_each(|row| turn((row.saturating_sub(1) / size).min(last)))
    };
    view! {
        <span class="pager">
            {previous}
            <input type="text" inputmode="numeric" aria-label=format!("{title}: go to row") prop:value=(page * size + 1).to_string() on:change=jump />
            {format!("–{} of {}", total.min((page + 1) * size), rounding::count(total as u64))}
            {next}
        </span>
    }
    .into_any()
}
