import io

import numpy as np
from PIL import Image
from playwright.sync_api import expect

import wavelab as wl
from tests.browser.lab import drag, repainting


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
    bench.get_by_role("button", name="Save result").click()
    expect(bench).to_contain_text("Saved result.csv", **patience)
    code = bench.locator("pre").inner_text()
    bench.get_by_role("button", name="Save result").click()
    expect(bench).to_contain_text("result.csv exists", ignore_case=True, **patience)
    notebook.close()

    saved = wl.data.load(server.folder / "result.csv")
    assert saved.fs == 50
    assert np.std(saved - clean) < np.std(noisy - clean) / 2
    names = {}
    exec(code.replace("'uploads/", f"'{server.folder.as_posix()}/uploads/"), names)
    np.testing.assert_allclose(names["result"], saved, rtol=0, atol=1e-12)


def opened(browser, server, name, task, words):
    cells = [f"import wavelab as wl\nwl.explore.workbench({name!r})"]
    notebook = server.open(browser, f"{task}.ipynb", cells=cells, height=1600)
    notebook.run_all()
    bench = notebook.page.locator(".wavelab-workbench")
    bench.get_by_role("button", name=task).click()
    expect(bench.locator("pre")).to_contain_text(words, timeout=120_000)
    expect(bench.locator(f"canvas[aria-label*={task}]")).to_be_visible(timeout=60_000)
    return notebook, bench


def saved_as(bench, server, name, suffix):
    bench.get_by_label("file name").fill(name)
    bench.get_by_label("file name").press("Enter")
    bench.get_by_role("button", name="Save result").click()
    expect(bench).to_contain_text(f"Saved {name}{suffix}", timeout=120_000)
    return wl.data.load(server.folder / f"{name}{suffix}")


def test_a_burst_in_a_million_samples_is_found_by_dragging_and_saved(browser, server):
    rng, t = np.random.default_rng(0), np.arange(10**6) / 8000
    burst = 0.3 * np.sin(2 * np.pi * 700 * t) * (abs(t - rng.uniform(20, 100)) < 0.02)
    wl.data.save(burst + rng.normal(0, 0.1, len(t)), server.folder / "long.wav", fs=8000)
    notebook, bench = opened(browser, server, "long.wav", "scalogram", "wl.cwt")

    def yellowest():
        """The time and the frequency of the brightest place in the upper panel, as it is shown."""
        picture = bench.locator(".wavelab-picture")
        axes = picture.evaluate("p => p.scene.panels[0]")
        (left, right), (bottom, top) = (np.rint(axes[k]["pixels"]).astype(int) for k in "xy")
        shot = np.asarray(Image.open(io.BytesIO(picture.screenshot())), int)[::-1]
        panel = shot[bottom:top, left:right]
        row, column = np.argwhere((panel[..., 1] > 220) & (panel[..., 2] < 70)).mean(axis=0)
        logs = np.interp(row, [0, top - bottom], np.log(axes["y"]["values"]))
        return np.interp(column, [0, right - left], axes["x"]["values"]), np.exp(logs)

    for reach in 2, 0.1:
        time, pitch = yellowest()
        with repainting(bench):
            drag(bench, 0, (time - reach, pitch / 1.4), (time + reach, pitch * 1.4))
        code = bench.locator("pre").inner_text()
        notebook.page.wait_for_timeout(1500)
        bench.get_by_role("button", name="Extract the box").click()
        expect(bench.locator("pre")).not_to_have_text(code, timeout=60_000)
        notebook.page.wait_for_timeout(1500)
    found = saved_as(bench, server, "burst", ".wav")
    first = int(bench.locator("pre").inner_text().partition("x = x[")[2].partition(":")[0])
    notebook.close()
    assert len(found) < 2000 and np.count_nonzero(burst[first : first + len(found)]) > 310
    assert np.corrcoef(found, burst[first : first + len(found)])[0, 1] > 0.85


def test_a_whole_photograph_is_denoised_and_saved(browser, server):
    cat = Image.fromarray(wl.data.cat().values.astype("u1"))
    clean = np.asarray(cat.resize((3000, 2000), Image.Resampling.BICUBIC), np.float32)
    noisy = clean + 15 * np.random.default_rng(0).standard_normal(clean.shape, np.float32)
    file = server.folder / "large.jpg"
    Image.fromarray(noisy.clip(0, 255).astype("u1")).save(file, quality=98, subsampling=0)
    notebook, bench = opened(browser, server, "large.jpg", "denoise", "wl.denoise")
    with repainting(bench):
        drag(bench, 0, (900, 500), (1500, 1000))
    saved = saved_as(bench, server, "clean", ".png")
    notebook.close()
    assert saved.shape == (2000, 3000, 3)
    for corner in np.s_[:200, :200], np.s_[-200:, -200:]:
        assert np.std(saved.values[corner] - clean[corner]) < 5
