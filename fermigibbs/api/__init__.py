"""The functions that `fermigibbs` exports. Heavy libraries load only when one needs them."""
