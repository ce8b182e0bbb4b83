"""Prints the manual's table of port calls."""

from pivotline_dev.trials.port_call import ROLLING_WITH_NO_LOG, WITH_A_LOG, mistakes, sail
from pivotline_dev.trials.port_call.harbour import Harbour

CALLS = (
    ("80 m at 7 kn", Harbour(80, 7), WITH_A_LOG),
    ("200 m at 8 kn", Harbour(200, 8, hand=-1), WITH_A_LOG),
    ("320 m at 10 kn", Harbour(320, 10), WITH_A_LOG),
    ("200 m, rolling, no log", Harbour(200, 8), ROLLING_WITH_NO_LOG),
    (
        "200 m, no turning data, lane 1.4 lengths",
        Harbour(200, 8, lane_l=1.4, planned=False),
        WITH_A_LOG,
    ),
)


def main() -> None:
    print("| Ship | Wheel-overs called | Other sounds | Mistakes | Warned in time | Least notice |")
    print("|---|---|---|---|---|---|")
    late = []
    for name, harbour, instruments in CALLS:
        call = sail(harbour, instruments, list(mistakes(harbour)))
        called = sum(alert == "wheel-over" for _, alert in call.soundings)
        too_late = [outcome for outcome in call.outcomes if outcome.spare_s < 0]
        late += [f"{name}: {outcome.mistake}, by {-outcome.spare_s} s" for outcome in too_late]
        made, notice_s = len(call.outcomes), min(outcome.notice_s for outcome in call.outcomes)
        figures = called, len(call.soundings) - called, made, made - len(too_late), f"{notice_s} s"
        print("|", " | ".join(map(str, (name, *figures))), "|", flush=True)
    print("\nToo late:", *late or ["none"], sep="\n")


if __name__ == "__main__":
    main()
