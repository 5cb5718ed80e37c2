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
showFigure("kcross", kcross && kcrossFigure(kcross, page.unit));
showFigure("interactions", kcross && interactionFigure(kcross));
if (kcross) byId("kcross-verdict").textContent = kcrossVerdict(kcross, page.unit);
showTraces(charts?.chains ?? [], page.unit);
showFigure("autocorrelation", charts && autocorrelationFigure(charts.chains));
showFigure("disagreement", charts && courseFigure(charts.disagreement, "D", 0));
showFigure("gelman-rubin", charts && courseFigure(charts.gelmanRubin, "factor", 1));
const clusterMap = showMap(page);

for (const section of document.querySelectorAll("section")) section.hidden = !section.querySelector("svg, table, dd");
