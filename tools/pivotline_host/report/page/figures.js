// One row of the firmware's, in words.

const sentenceCase = (text) => text.charAt(0).toUpperCase() + text.slice(1).toLowerCase();
const alertTag = (priority, text = priority) => marked("span", text, priority, `tag ${priority}`);
const bearing = (degrees) => ((Math.round(10 * degrees) % 3600) / 10).toFixed(1).padStart(5, "0");

function writeFigures(row, alerts) {
  const why = (reason) => sentenceCase(reason ?? "");
  const lane = row.lane_m === null ? "no lane set" : `lane ${figure(row.lane_m, 0, "m")}`;
  const margin = row.margin_m === null ? "" : `, margin ${figure(row.margin_m, 0, "m")}`;
  const figures = [
    [
      row.pivot_ref ? `Pivot (${row.pivot_ref})` : "Pivot",
      sided(row.pivot_m, 1, "m", "aft", "fwd"),
      row.pivot_m === null ? why(row.pivot_reason) : `± ${figure(row.pivot_err_m, 1, "m")}`,
    ],
    ["Band", figure(row.band_m, 1, "m"), row.band_m === null ? why(row.reason) : lane + margin],
    [
      "Rate of turn",
      sided(row.rot_deg_min, 0, "°/min", "port", "stbd"),
      row.heading_deg === null ? "" : `heading ${bearing(row.heading_deg)}°`,
    ],
    [
      "Speed",
      sided(row.surge_kn, 1, "kn", "astern", "ahead"),
      row.cross_track_m === null
        ? ""
        : `${sided(row.cross_track_m, 0, "m", "to port", "to stbd")} of the track`,
    ],
  ];
  byId("figures").replaceChildren(
    ...figures.map(([name, value, detail]) =>
      element("div", "", element("dt", name), element("dd", value, element("small", detail))),
    ),
  );
  byId("now").replaceChildren(
    ...row.alerts.map((name) => alertTag(priorityOf(alerts, name), sentenceCase(alerts[name][0]))),
    ` Data ${row.status}${row.doubt ? `: ${row.doubt.toLowerCase()}` : ""} · t = ${row.t} s`,
  );
}
