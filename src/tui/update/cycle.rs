//! Going round a list.

use crate::tui::keys::Direction;

/// The item beside `current`, going round. What is not in the list leads to its first item.
pub fn neighbour<T: Copy + PartialEq>(items: &[T], current: T, direction: Direction) -> T {
    let Some(at) = items.iter().position(|&item| item == current) else { return items[0] };
    match direction {
        Direction::Forward => items[(at + 1) % items.len()],
        Direction::Back => items[(at + items.len() - 1) % items.len()],
    }
}

pub fn following<T: Copy + PartialEq>(items: &[T], current: T) -> T {
    neighbour(items, current, Direction::Forward)
}
