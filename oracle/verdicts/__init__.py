"""From the kernel's judgement to a result: the verdict, the wrong taps and the warnings."""
