"""Makes the window's pictures in docs/images from the public F3 data. It needs a display:

xvfb-run -a -s "-screen 0 1920x1080x24" python docs/screenshots.py ../shared/data
"""

import sys
import tempfile
import time
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QApplication, QWidget

from seisloom_app.dialogs.import_dialog import ImportDialog
from seisloom_app.tools.tool import Spot
from seisloom_app.window.application import prepare
from seisloom_app.window.main_window import MainWindow

IMAGES = Path(__file__).parent / "images"


def settle(window: MainWindow) -> None:
    quiet_since = time.monotonic()
    while time.monotonic() < quiet_since + 0.6:
        QApplication.processEvents()
        time.sleep(0.005)
        quiet_since = quiet_since if window.session.is_idle else time.monotonic()


def shoot(window: MainWindow, name: str, widget: QWidget | None = None) -> None:
    settle(window)
    (widget or window).grab().save(str(IMAGES / f"{name}.png"))


def tour(window: MainWindow, data: Path) -> None:
    scene, actions = window.session.scene, window.commands.actions
    window.files.open(data / "field" / "f3_faults.sgy")
    settle(window)
    dialog = window.findChildren(ImportDialog)[0]
    shoot(window, "import", dialog)
    dialog.ok.click()
    settle(window)
    scene.move({0: 50, 1: 100, 2: 85})
    actions["Fault map"].trigger()
    shoot(window, "window")

    scene.set_marks(fence=((310, 420), (375, 500), (385, 600)))
    actions["Trace"].trigger()
    window.workspace.cube.render_volume.click()
    window.workspace.cube.show_slices.click()
    settle(window)
    canvas = window.workspace.slices[0].canvas
    canvas.is_zoomed = True
    canvas.box.setRange(xRange=(509, 527), yRange=(720, 920))
    shoot(window, "tools")

    actions["Trace"].trigger()
    for method in ("semblance", "plane-wave-correlation"):
        window.runner.compute(window.runner.add(method, {"seismic": "f3_faults"}, {}).id)
    settle(window)
    scene.set_visible({"f3_faults": False})
    actions["Compare"].trigger()
    window.compare.arrangement.setCurrentText("Four")
    for chooser, name in zip(
        window.compare.choosers,
        ("f3_faults.sgy", "semblance", "plane-wave-correlation", "fault-probability"),
        strict=True,
    ):
        chooser.setCurrentText(name)
    shoot(window, "compare")

    actions["Compare"].trigger()
    scene.set_marks(fence=())
    canvas.fit()
    window.workspace.cube.render_volume.click()
    actions["Fault surfaces"].trigger()
    settle(window)
    scene.set_visible({"semblance:coherence": False, "plane-wave-correlation:misfit": False, "f3_faults": True})
    window.faults.table.setCurrentItem(window.faults.rows[0])
    window.banner.hide()
    shoot(window, "throw")
    window.faults.table.clearSelection()
    scene.set_marks(chosen_part={})
    scene.move({0: 41, 1: 100, 2: 85})
    actions["Pick a horizon"].trigger()
    for column, row in ((25, 52), (115, 50), (145, 51), (162, 58), (178, 64), (198, 68)):
        scene.pointed.emit("click", Spot.at(scene.plane(0), column, row))
    settle(window)
    window.editor.apply("horizon", "fill")
    window.editor.apply("horizon", "cut")
    settle(window)
    window.horizon_menu.entries["Fault polygons"].trigger()
    settle(window)
    scene.select("edit-horizon:horizon")
    window.banner.hide()
    shoot(window, "interpretation")


if __name__ == "__main__":
    prepare()
    application = QApplication([])
    with tempfile.TemporaryDirectory() as settings:
        QSettings.setDefaultFormat(QSettings.Format.IniFormat)
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, settings)
        main_window = MainWindow()
        main_window.resize(1366, 768)
        main_window.show()
        tour(main_window, Path(sys.argv[1]))
        main_window.release()
