//! Ren'Py games, as an editor and the command line see them.

mod completion;
mod hovers;
mod index;
mod manual;

use serde_json::{Value, json};

use crate::support::{Client, Project};

const SCRIPT: &str = "game/script.rpy";

/// A server that finds no SDK, whatever this machine has.
fn server(project: &Project) -> Client {
    project.server_with(json!({ "renpy.sdkPath": project.outside("sdk") }))
}

/// The result of a request at the `$0` of a new text for the main script.
fn ask(project: &Project, server: &mut Client, method: &str, marked: &str) -> Value {
    let place = server.open_marked(&project.uri(SCRIPT), marked);
    server.request(&format!("textDocument/{method}"), place)
}

/// The hover at `$0`. Empty where there is none.
fn hover(project: &Project, server: &mut Client, marked: &str) -> String {
    let hover = ask(project, server, "hover", marked);
    hover["contents"]["value"].as_str().unwrap_or_default().to_owned()
}

const GAME: &str = r#"--- game/script.rpy
--- game/images/places/BG Pier@2.png
--- game/audio/waves.ogg
--- game/cast.rpy
# Keeps the light.
define keeper = Character("Keeper", image="keeper")
# Speaks from the store of characters.
define character.gull = Character("Gull")
default gull = 3
# Fish in the hold.
default catch = 0
default boat = Boat()
define harbour.depth = 12
"""Metres at low tide."""

# Frowning.
image keeper cross wet = "k.png"
# In layers.
layeredimage mate:
    attribute smile
# Floats up.
transform rise(by=10):
    yoffset by
## Log screen ################################################################
##
## Lists the catch.

screen log(page, wide=False):
    text "[page]"
# Small print.
style note is text
label pier(hour, tide="low"):
    # """
    # The scene on the pier.
    #
    # Args:
    #     hour: When it plays.
    # """
    $ persistent.visits = 1
    call boat_trip from after_trip
# At first light.
label .dawn:
    $ catch = 5
    $ _hidden = persistent.ending
--- game/code.rpy
init python:
    import json
    class Boat:
        """Floats. See :meth:`row` and :class:`Boat.Oar`."""
        class Oar:
            """Pulls."""
        def __init__(self, name, seats=2): ...
        # Moves the boat.
        @renpy.pure
        def row(self, strokes): ...
init python in harbour:
    async def moor(boat):
        """Ties up.

        >>> moor(boat)
        """
"#;
