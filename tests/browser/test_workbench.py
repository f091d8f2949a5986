import numpy as np
from playwright.sync_api import expect

import wavelab as wl


def test_upload_denoise_and_save(browser, server):
    clean = np.sin(np.arange(512) / 20)
    noisy = clean + np.random.default_rng(0).normal(0, 0.3, 512)
    rows = "".join(f"{i / 50};{value};1\r\n" for i, value in enumerate(noisy)).replace(".", ",")
    table = f"Messung\r\nZeit (s);Höhe <i>$x$</i>;Gerät\r\n{rows}".encode("cp1252")
    cells = ["import wavelab as wl\nwl.explore.workbench()"]
    notebook = server.open(browser, "workbench.ipynb", cells=cells, height=1500)
    notebook.run_all()
    bench = notebook.page.locator(".wavelab-workbench")
    with notebook.page.expect_file_chooser() as dialog:
        bench.get_by_role("button", name="Upload a file").click()
    dialog.value.set_files({"name": "pegel.csv", "mimeType": "text/csv", "buffer": table})
    patience = {"timeout": 60_000}
    expect(bench).to_contain_text("'Höhe <i>$x$</i>', 512 samples at 50 Hz", **patience)

    bench.get_by_role("button", name="denoise").click()
    expect(bench.locator("pre")).to_contain_text("wl.denoise", **patience)
    expect(bench.locator("canvas")).to_be_visible(**patience)
    bench.get_by_role("button", name=" Save").last.click()
    expect(bench).to_contain_text("Saved result.csv", **patience)
    code = bench.locator("pre").inner_text()
    bench.get_by_role("button", name="Save").click()
    expect(bench).to_contain_text("result.csv exists", ignore_case=True, **patience)
    notebook.close()

    saved = wl.data.load(server.folder / "result.csv")
    assert saved.fs == 50
    assert np.std(saved - clean) < np.std(noisy - clean) / 2
    names = {}
    exec(code.replace("'uploads/", f"'{server.folder.as_posix()}/uploads/"), names)
    np.testing.assert_allclose(names["result"], saved, rtol=0, atol=1e-12)
