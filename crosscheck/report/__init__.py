"""An audit as one self-contained HTML page. `page.render` is the way in."""
