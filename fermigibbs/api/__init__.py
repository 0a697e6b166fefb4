"""The functions that `fermigibbs` exports. Heavy libraries load only when one needs them."""

import sys

from fermigibbs.api import sampling, thermal

# Released pickles find the results' classes, and the public functions, under these names.
sys.modules[f"{__name__}.limits"] = sampling
for _released in ("curves", "expectation", "partition"):
    sys.modules[f"{__name__}.{_released}"] = thermal
