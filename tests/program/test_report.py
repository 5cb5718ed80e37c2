"""The report, as a reader meets it in a browser."""

import json
import unittest
from xml.etree import ElementTree

from browser import CHROMIUM, Browser
from harness import ProgramTest
from planted import AWKWARD_NAMES, FIT, INPUT, write_planted, write_sets

FIGURES = (
    "map p1 sigma sizes sets association close-pairs linked-distances kcross interactions trace-sigma autocorrelation "
    "disagreement gelman-rubin"
)


@unittest.skipUnless(CHROMIUM, "needs chromium on the PATH, or $CHROMIUM")
class Report(ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.close)

    def open_report(self, *words):
        self.run_program("report", "run.h5", "-o", "report.html", *words)
        self.browser.open(self.folder / "report.html")

    def text(self, selector):
        return self.browser.evaluate(f"document.querySelector({json.dumps(selector)}).textContent")

    def click(self, selector):
        self.browser.evaluate(f"document.querySelector({json.dumps(selector)}).click()")

    def on_screen(self, point):
        return self.browser.evaluate(f"""{{
            clusterMap.svg.scrollIntoView();
            const {{svg, view, scene}} = clusterMap;
            const pixel = new DOMPoint(view.x(scene.x[{point}]), view.y(scene.y[{point}]));
            const at = pixel.matrixTransform(svg.getScreenCTM());
            [at.x, at.y];
        }}""")

    def settled_scale(self):
        return self.browser.evaluate("new Promise((done) => setTimeout(() => done(byId('scale').textContent), 150))")

    def assert_quiet_and_offline(self):
        self.assertEqual(self.browser.complaints(), [])
        self.assertEqual(self.browser.requests(), [(self.folder / "report.html").resolve().as_uri()])

    def check_zoom_and_hover(self):
        self.assertEqual(self.settled_scale(), "20 km")
        x, y = self.on_screen(0)
        for _ in range(5):
            self.browser.mouse("mouseWheel", x, y, deltaX=0, deltaY=-200)
        self.assertEqual(self.settled_scale(), "0.5 km")
        x, y = self.on_screen(0)
        self.browser.mouse("mousePressed", x, y, button="left", clickCount=1)
        self.browser.mouse("mouseMoved", x + 150, y - 90, button="left")
        self.browser.mouse("mouseReleased", x + 150, y - 90, button="left")
        self.settled_scale()
        self.assertEqual([round(new - old) for new, old in zip(self.on_screen(0), (x, y))], [150, -90])
        self.browser.mouse("mouseMoved", *self.on_screen(0))
        self.assertTrue(self.browser.evaluate("byId('tooltip').offsetWidth > 0"))
        self.assertEqual(self.text("#tooltip div"), AWKWARD_NAMES[0])
        self.assertIn(f"% with {AWKWARD_NAMES[1]}", self.text("#tooltip"))

    def check_saved_map(self):
        self.browser.call("Page.setDownloadBehavior", behavior="allow", downloadPath=str(self.folder))
        self.click("#map .save")
        self.browser.wait_for("Page.downloadProgress", state="completed")
        labels = ElementTree.parse(self.folder / "map.svg").iter("{http://www.w3.org/2000/svg}text")
        self.assertIn(AWKWARD_NAMES[1], [label.text for label in labels])

    def test_a_full_report(self):
        write_planted(self.folder / "planted.csv")
        self.run_program(*FIT, "-o", "run.h5")
        (self.folder / "k.json").write_text(self.run_program("kcross", *INPUT, "--json").stdout, encoding="utf-8")
        self.open_report("--kcross", "k.json", "--title", "</title><script>window.ran=1</script>")

        self.assertEqual(self.browser.evaluate("document.querySelectorAll('#answers li').length"), 6)
        drawn = self.browser.evaluate("[...document.querySelectorAll('figure > svg')].map((svg) => svg.parentNode.id)")
        self.assertLessEqual(set(FIGURES.split()), set(drawn))
        self.assertEqual(set(drawn) & {"spreads", "offsets"}, set())
        self.assertFalse(self.browser.evaluate("byId('group-controls').offsetWidth > 0"))
        self.assertIn("closer together than chance explains", self.text("#kcross-verdict"))
        self.assertIn("fit planted.csv", self.text("#settings pre"))
        self.check_zoom_and_hover()
        self.check_saved_map()
        self.click("#zoom-reset")
        self.assertEqual(self.settled_scale(), "20 km")
        self.click("#clusters tbody tr")
        self.assertNotEqual(self.settled_scale(), "20 km")

        self.assertEqual(self.text("h1"), "</title><script>window.ran=1</script>")
        self.assertEqual(self.browser.evaluate("[window.ran, document.scripts.length]"), [None, 2])
        self.assert_quiet_and_offline()

    def count(self, selector):
        return self.browser.evaluate(f"document.querySelectorAll({json.dumps(selector)}).length")

    def enter(self, name, value):
        self.browser.evaluate(f"byId('{name}').value = {json.dumps(value)}; byId('{name}').dispatchEvent(new Event('input'))")

    def shown_group(self):
        """Its name, the points that are drawn, and its window's height."""
        return self.browser.evaluate("""[byId('group').selectedOptions[0].text, clusterMap.drawn.points.length,
                                         Math.round(clusterMap.scene.ground.height * clusterMap.scene.map.step)]""")

    def test_the_flexible_model_with_z_and_groups(self):
        groups = {"large": {"abc": 60, "ab": 30, "c": 30}, AWKWARD_NAMES[0]: {"abc": 30, "a": 10}}
        write_sets(self.folder / "points.csv", groups, spreads={"c": 0.3}, offsets={"b": [1, -0.5, 0]})
        model = "--model flexible --z-column depth --group-column image --r-max 4 --offset-max 3 --warmup 200 --draws 300 --quiet"
        self.run_program("fit", "points.csv", "-o", "run.h5", *model.split())
        self.open_report()

        self.assertEqual([self.count(each) for each in ("#sets .set", "#spreads .spread", "#spreads-z .spread")], [7, 3, 3])
        self.assertRegex(self.text("#sets .set > title"), r"a \+ b \+ c: (89|90) ")
        self.assertIn("No: b is shifted against a", self.text("#answers"))
        self.assertEqual([self.count("#offsets .offset"), self.count("#offsets .displacements")], [2, 2])
        dots = self.browser.evaluate("linkedDisplacements([[0, 0], [1, -0.5], [0, 0]], 0, clusterMap.scene)[1]")[:120]
        self.assertEqual(len(dots), 120)
        for axis, offset in enumerate([1, -0.5]):
            self.assertAlmostEqual(sum(dot[axis] for dot in dots) / 120, offset, delta=4 * 0.1 * (2 / 120) ** 0.5)

        self.assertEqual(self.shown_group()[:2], [AWKWARD_NAMES[0], 100])
        self.assertLess(self.shown_group()[2], 20)
        self.click("#group-after")
        self.assertEqual(self.shown_group()[:2], ["large", 270])
        self.assertGreater(self.shown_group()[2], 45)
        self.assertEqual(self.browser.evaluate("[window.ran, document.scripts.length]"), [None, 2])
        self.assert_quiet_and_offline()

    def test_one_of_many_groups_is_found_by_name(self):
        write_sets(self.folder / "points.csv", {f"cell {at}": {"ab": 2, "a": 1 + at % 3} for at in range(1000)})
        model = "--group-column image --window=-5,-5,45,5 --density uniform --r-max 2 --warmup 50 --draws 50 --quiet"
        self.run_program("fit", "points.csv", "-o", "run.h5", *model.split())
        self.open_report()
        self.assertEqual(self.count("#group option"), 200)
        self.enter("group-search", "Cell 77")
        self.assertEqual((self.shown_group(), self.count("#group option")), (["cell 77", 7, 10], 11))
        self.click("#clusters tbody tr")
        self.assertEqual(self.count("#map .chosen"), 2)
        self.assertNotEqual(self.shown_group()[0], "cell 77")
        self.assert_quiet_and_offline()

    def test_the_map_has_the_links_of_the_table(self):
        self.run_program("simulate", "-o", "points.csv", "--window", "0,0,60,60", "--lambda", 300)
        header, *rows = (self.folder / "points.csv").read_text().splitlines()
        (self.folder / "points.csv").write_text("\n".join([header, *sorted(rows, key=lambda row: row.split(",")[2])]))
        self.run_program("fit", "points.csv", "-o", "run.h5", "--warmup", 50, "--draws", 25, "--quiet")
        self.open_report()
        drawn = self.browser.evaluate("{const {linkA, linkB, linkPercent} = clusterMap.scene; [...linkA].map((a, at) => [a + 1, linkB[at] + 1, linkPercent[at]])}")
        self.assertEqual(drawn, [[int(row["a"]), int(row["b"]), round(100 * float(row["probability"]))] for row in self.rows("run.h5", "links")])
        self.assertGreater(max(b - a for a, b, _ in drawn), 128)

    def test_one_draw_of_two_points_with_everything_fixed(self):
        (self.folder / "two.csv").write_text("x,y,type\n1,1,a\n2,2,b\n")
        fixed = "--window 0,0,3,3 --density uniform --sigma 1 --lambda 1 --p 0.5,0.5 --chains 1 --draws 1 --quiet"
        self.run_program("fit", "two.csv", "-o", "run.h5", *fixed.split())
        self.open_report()
        self.assertIn("only 1 draw", self.text("#warnings"))
        self.assertEqual(self.browser.evaluate("document.querySelectorAll('.markers').length"), 2)
        self.assert_quiet_and_offline()


if __name__ == "__main__":
    unittest.main()
