//! A host may close the editor inside any call that it gets. On Windows it also repaints and pumps
//! messages inside each, in every other test.

use std::cell::Cell;
use std::rc::Rc;

use anyhow::{Result, ensure};
use butterknife_host::{Edit, Habits, inside_callbacks};

use crate::checks::{GRIP, HANDLE};
use crate::desk::Desk;
use crate::track::Track;

#[test]
fn the_host_may_close_the_editor_inside_any_call() -> Result<()> {
    let (desk, mut track) = (Desk::connect()?, Track::play(&[])?);
    track.plugin.imitate(Habits::Carla);
    let mut closings = 0;
    for (place, calls) in [(HANDLE, 1), (HANDLE, 2), (HANDLE, 5), (GRIP, 1), (GRIP, 2), (GRIP, 3)] {
        let state = track.plugin.save()?;
        track.open(&desk, [0, 0], 1.0)?;
        // SAFETY: it is replaced below, while the instance is alive.
        let close = unsafe { track.plugin.editor_closer() }?;
        let left = Rc::new(Cell::new(calls));
        let counter = Rc::clone(&left);
        inside_callbacks(move || {
            if counter.replace(counter.get() - 1) == 1 {
                close();
            }
        });
        desk.drag(place, [place[0] + 50, place[1] - 20])?;
        desk.let_go()?;
        track.wait(&desk, 0.3)?;
        inside_callbacks(|| ());
        closings += i32::from(left.get() <= 0);
        track.close(&desk)?;
        track.plugin.load(&state)?;
    }
    ensure!(closings > 0, "the host was never called");
    let edits = track.stop()?.edits;
    let count = |is_it: fn(&&Edit) -> bool| edits.iter().filter(is_it).count();
    let (begun, ended) =
        (count(|it| matches!(it, Edit::Begin(_))), count(|it| matches!(it, Edit::End(_))));
    ensure!(begun > 0 && begun == ended, "{edits:?}");
    Ok(())
}
