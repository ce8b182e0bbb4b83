"""How near the pivot comes to the truth, through the real byte path. See `docs/estimate.md`.

The ships are of 50, 100, 200 and 320 m. The log speaks at 1 Hz with 0.05 kn of noise, rounded to
0.1 kn, and ROT has 1 degree a minute. The stations are given, and `alignment_error_deg` and
`lag_error_s` are 0.

A second counts if she turns at over 10 degrees a minute with her true pivot within 0.75 L of
midships. "Error over raw" is the mean, over the runs, of the RMS error of `pivot_m` over that of
`pivot_raw_m`.

Besides the simulator's tanker there are five hulls from a separate, simpler model, under a new
random helm order every one to three lengths. The busier the helm, the less there is to average.
"""
