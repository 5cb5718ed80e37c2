/** A menu holds no more than this; among more groups it holds those near the chosen one, or those found by name. */
const LISTED_GROUPS = 200;

/** The controls that choose which group the map shows. */
class GroupChooser {
  /** @param {ZoomableMap} map @param {GroupsData} groups */
  constructor(map, groups) {
    this.map = map;
    this.groups = groups;
    this.menu = /** @type {HTMLSelectElement} */ (byId("group"));
    this.search = /** @type {HTMLInputElement} */ (byId("group-search"));
    /** The groups whose names match the search. */
    this.found = [...groups.names.keys()];

    byId("group-controls").hidden = false;
    byId("group-finder").hidden = groups.names.length <= 20;
    this.menu.addEventListener("input", () => this.choose(Number(this.menu.value)));
    this.search.addEventListener("input", () => this.find(this.search.value));
    byId("group-before").addEventListener("click", () => this.step(-1));
    byId("group-after").addEventListener("click", () => this.step(1));
    this.updateControls();
  }

  /**
   * False if the page has no room for that group.
   * @param {number} group @returns {boolean}
   */
  choose(group) {
    if (group >= this.groups.names.length) {
      byId("group-status").textContent = "The page has no room for that cluster's group.";
      return false;
    }
    if (!this.found.includes(group)) {
      this.search.value = "";
      this.found = [...this.groups.names.keys()];
    }
    if (group !== this.map.scene.group) this.map.showGroup(group);
    this.updateControls();
    return true;
  }

  /** @param {number} places */
  step(places) {
    this.choose(this.found[this.found.indexOf(this.map.scene.group) + places]);
  }

  /** @param {string} text */
  find(text) {
    const { names } = this.groups;
    const wanted = text.trim().toLowerCase();
    const found = [...names.keys()].filter((group) => names[group].toLowerCase().includes(wanted));
    if (found.length === 0) {
      byId("group-status").textContent = "No group on this page has that in its name.";
      return;
    }
    this.found = found;
    this.choose(
      wanted ? (found.find((group) => names[group].toLowerCase() === wanted) ?? found[0]) : this.map.scene.group,
    );
  }

  updateControls() {
    const { found, groups } = this;
    const { group } = this.map.scene;
    const place = found.indexOf(group);
    const first = Math.max(0, Math.min(place - LISTED_GROUPS / 2, found.length - LISTED_GROUPS));
    this.menu.replaceChildren(
      ...found.slice(first, first + LISTED_GROUPS).map((each) => new Option(groups.names[each], String(each))),
    );
    this.menu.value = String(group);
    byId("group-before").toggleAttribute("disabled", place === 0);
    byId("group-after").toggleAttribute("disabled", place === found.length - 1);
    const among = found.length < groups.names.length ? " found" : "";
    byId("group-status").textContent = `${formatNumber(place + 1)} of ${formatNumber(found.length)}${among}`;
  }
}
