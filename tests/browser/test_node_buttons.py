from playwright.sync_api import expect

from tests.browser import lab

CELL = """
import wavelab as wl
tree = wl.packets([1, 5, 4, 6, 9, 5, 3, 7])
wl.Explorer(
    lambda ax, nodes, dB: wl.plot.tiling(tree.basis(nodes), decibels=dB, ax=ax),
    nodes=wl.explore.node_buttons(3),
    dB={"deep": 40, "shallow": 10},
)
"""


def test_the_tree_answers_to_keyboard_and_mouse(browser, server):
    notebook = server.open(browser, "buttons.ipynb", cells=[CELL])
    notebook.run_all()
    box = notebook.page.locator(".wavelab-explorer")
    leaves = box.locator("button", has_text="[")

    assert notebook.press(box, "Enter", "button") is not None
    expect(leaves).to_have_text(["[1,0]", "[1,1]"])

    box.get_by_role("button", name="2,3").click()
    expect(leaves).to_have_text(["[1,0]", "[2,3]", "[2,2]"])

    notebook.wait_until_idle()
    with lab.repainting(box):
        box.locator("select").select_option(label="shallow")
    notebook.close()
