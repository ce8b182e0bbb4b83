"""What the believed instruments say, fused and brought up to the present.

The rate of turn, and the sway in each frame, have a Kalman filter of a value and its trend.

- Scale. The rate may wander in proportion to the ship's pace, in lengths a second. Each source's
  noise is learnt from its samples, and is never taken as less than its rounding.
- The hull. A change of rate first swings her about a station some 0.13 L forward, and then she
  skids outwards until drag stops it. The sway filter expects that, so it need not lag to be steady.
- Surprises. When samples keep missing the prediction on one side, the filter follows them faster.
  A sample five deviations out is held back, and is believed as soon as the next bears it out.
- Lag. With `log_lag_s` set, the log is matched with the rate of turn averaged over the same time,
  and the sway is then carried forward to now.
- Waves. Three swings of the lateral speed, each of 2.5 to 16 s (more for a long ship), are
  rolling. One wave of that period is then followed, and taken out before the filter.
"""
