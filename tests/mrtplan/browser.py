# SPDX-License-Identifier: GPL-2.0-or-later
"""Opens the page of report --html in Chromium, and uses its map as a person would."""

import contextlib

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.support.ui import WebDriverWait

# The sandbox refuses root. No name resolves, so the browser reaches no network.
ARGUMENTS = ["--headless=new", "--no-sandbox", "--disable-dev-shm-usage", "--window-size=1300,1100",
             "--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]

CHOOSE = """
const form = document.getElementById("map-form");
for (const [name, wanted] of Object.entries(arguments[0])) {
  const field = form.elements[name];
  field.value = field.options && wanted
    ? [...field.options].find(option => option.textContent === wanted).value : wanted;
}
form.dispatchEvent(new Event("change"));
"""
CELLS = """
return [...document.querySelectorAll(`${arguments[0]}:not([hidden]) tbody tr`)]
  .map(row => [...row.cells].map(cell => cell.textContent));
"""
MIDDLE = """
document.getElementById("map-chart").scrollIntoView({ block: "center" });
const shape = [...document.querySelectorAll("#map-chart title")]
  .find(title => title.textContent.split(", metric")[0] === arguments[0]).parentNode;
const box = shape.getBoundingClientRect();
return [box.x + box.width / 2, box.y + box.height / 2];
"""


@contextlib.contextmanager
def chromium():
    options = webdriver.ChromeOptions()
    for argument in ARGUMENTS:
        options.add_argument(argument)
    with webdriver.Chrome(service=Service("/usr/bin/chromedriver"), options=options) as driver:
        yield driver


class Map:
    def __init__(self, driver, path):
        self.driver = driver
        driver.get(path.as_uri())
        WebDriverWait(driver, 60, poll_frequency=0.02).until(
            lambda _: self.check() or not self.all("#map-absent"))

    def check(self):
        """A script's error, or anything that the page's policy blocks, is in the log."""
        assert self.driver.get_log("browser") == []

    def all(self, selector):
        return self.driver.find_elements("css selector", selector)

    def one(self, selector):
        return self.driver.find_element("css selector", selector)

    def texts(self, selector):
        return self.driver.execute_script(
            "return [...document.querySelectorAll(arguments[0])].map(each => each.textContent)",
            selector)

    def choose(self, **fields):
        self.driver.execute_script(CHOOSE, fields)

    def chosen(self, field):
        return self.texts(f"[name={field}] :checked")[0]

    def middle(self, name):
        return self.driver.execute_script(MIDDLE, name)

    def click(self, name):
        """With the mouse, on the middle of a router or a link."""
        actions = webdriver.ActionChains(self.driver, duration=0)
        actions.w3c_actions.pointer_action.move_to_location(*map(round, self.middle(name))).click()
        actions.perform()

    def press(self, *keys):
        webdriver.ActionChains(self.driver).send_keys(*keys).perform()

    def table(self, selector):
        return {row[0]: row[1:] for row in self.driver.execute_script(CELLS, selector)}

    def routes(self):
        return {title: row[-1] for title, row in self.table("#map-paths").items()}

    def status(self):
        return self.texts("#map-status")[0].strip()
