//! What the editor does to the parameters, and what it knows of them. It knows no GUI.

pub mod amount;
mod daw;
pub mod division;
pub mod drawing;
mod first_amount;
mod gestures;
mod locks;
pub mod relevance;
mod route_list;
mod routing;
pub mod starters;
mod steps;
pub mod targets;
pub mod transforms;
mod vary;

pub use daw::{Daw, MenuRequest, Notice};
pub use gestures::Gestures;
pub use route_list::Route;
pub use routing::NoFreeLane;
