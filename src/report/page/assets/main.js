/** @type {PageData} */
const page = JSON.parse(byId("data").textContent ?? "");
const { charts, kcross } = page;

showFigure("p1", charts && posteriorFigure(charts.p1, `p[1], lone points as a share of the ${page.pDenominator}`));
showFigure(
  "sigma",
  charts && posteriorFigure(charts.sigma, withUnit("σ, the mean distance between members", page.unit)),
);
showFigure("sizes", charts && sizesFigure(charts.sizes));
showFigure("association", charts && associationFigure(charts.association, page.types));
showChecks(page.checks, page.unit);
showFigure("kcross", kcross && kcrossFigure(kcross, page.unit));
showFigure("interactions", kcross && interactionFigure(kcross));
if (kcross) byId("kcross-verdict").textContent = kcrossVerdict(kcross, page.unit);
showTraces(charts?.chains ?? [], page.unit);
showFigure("autocorrelation", charts && autocorrelationFigure(charts.chains));
showFigure("disagreement", charts && courseFigure(charts.disagreement, "D", 0));
showFigure("gelman-rubin", charts && courseFigure(charts.gelmanRubin, "factor", 1));
const clusterMap = showMap(page);
showFigure("sets", page.sets && setsFigure(page.sets, clusterMap.scene));
if (page.sets) byId("sets-note").textContent = setsNote(page.sets, clusterMap.scene);
const scatter = page.scatter?.types ?? [];
showFigure("spreads", spreadsFigure(scatter, "sigma", withUnit("σ", page.unit), clusterMap.scene));
showFigure(
  "spreads-z",
  spreadsFigure(scatter, "sigmaZ", withUnit("σ in z", page.scatter?.zUnit ?? ""), clusterMap.scene),
);
showFigure("offsets", offsetsFigure(scatter, clusterMap.scene));

for (const section of document.querySelectorAll("section")) section.hidden = !section.querySelector("svg, table, dd");
