"""Puts the views and the panels together."""

import gc
import threading
from pathlib import Path
from typing import Any

from PySide6.QtCore import QEvent, QMargins, QSettings, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon, QPaintEvent
from PySide6.QtWidgets import QDockWidget, QMainWindow, QStackedWidget, QTabWidget, QWidget

from seisloom.model import SeisloomWarning
from seisloom.project import Source
from seisloom_app.panels.display_panel import DisplayPanel
from seisloom_app.panels.fault_table import FaultTable
from seisloom_app.panels.jobs import JobsPanel
from seisloom_app.panels.method_panel import MethodPanel
from seisloom_app.panels.picking_bar import PickingBar
from seisloom_app.panels.project_tree import ProjectTree
from seisloom_app.panels.readout import Readout
from seisloom_app.state.autosave import Autosave
from seisloom_app.state.picking import Picking
from seisloom_app.state.runner import Runner
from seisloom_app.state.session import Session
from seisloom_app.state.workflows import Workflow
from seisloom_app.views.compare_pane import ComparePane
from seisloom_app.views.pane import Pane
from seisloom_app.views.trace_plots import TracePlots
from seisloom_app.views.workspace import Workspace
from seisloom_app.widgets import theme
from seisloom_app.widgets.banner import Banner
from seisloom_app.widgets.parts import column, holder, label
from seisloom_app.window.collector import Collector
from seisloom_app.window.commands import Commands
from seisloom_app.window.figures import Figures
from seisloom_app.window.files import Files
from seisloom_app.window.rules import Rules
from seisloom_app.window.welcome import Welcome

LEFT, RIGHT = Qt.DockWidgetArea.LeftDockWidgetArea, Qt.DockWidgetArea.RightDockWidgetArea


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        settings: Any = QSettings()
        theme.apply(settings.value("theme", "dark"))
        self.setWindowIcon(QIcon(theme.logo()))
        self.setAcceptDrops(True)
        self._collector, self._may_close = Collector(self), False
        self.session = session = Session(self)
        self._painted = painted = threading.Event()  # libraries load in the background, and would delay the first paint
        session.checks.submit(lambda _: painted.wait(1), subject="keep")
        self.runner = Runner(session)
        self.picking = Picking(session, self.runner)
        self.files = Files(self, session, self.runner)
        self.rules, self._figures = (
            Rules(self, session, self.runner, self.files),
            Figures(session, self.runner, self.files),
        )
        self.autosave = Autosave(session)

        self.welcome, self.workspace = Welcome(self.files), Workspace(session)
        self.pages, self.compare = QStackedWidget(), ComparePane(session)
        for page in (self.welcome, self.workspace, self.compare):
            self.pages.addWidget(page)
        self.picking_bar = PickingBar(session, self.picking, self._show_pick_settings)
        self.banner = Banner(session.messages)
        centre = column(self.picking_bar, self.pages, self.banner, spacing=0)
        centre.setStretch(1, 1)
        self.setCentralWidget(holder(centre))
        self.tree, self.jobs = (
            ProjectTree(session, self.runner),
            JobsPanel([session.jobs, session.errands, session.checks, session.buffers.worker]),
        )
        self.display, self.methods, self.readout = (
            DisplayPanel(session.scene),
            MethodPanel(session, self.runner, self.picking),
            Readout(session),
        )
        self.setStatusBar(self.readout)
        project = self._dock("Project", holder(column(self.tree, self.jobs, spacing=0)), LEFT)
        self.faults, self.tabs = FaultTable(session.scene, self.picking), QTabWidget(documentMode=True)
        self.tabs.addTab(self.methods, "Method")
        self.tabs.addTab(self.faults, "Faults")
        self.tabs.tabBar().setDrawBase(False)
        display, methods = self._dock("Display", self.display, LEFT), self._dock("Method", self.tabs, RIGHT)
        methods.setTitleBarWidget(QWidget())
        self.traces = TracePlots(session.scene, session.slicer)
        self.trace_dock = self._dock("Trace", self.traces, Qt.DockWidgetArea.BottomDockWidgetArea)
        self.trace_dock.hide()
        self.setCorner(Qt.Corner.BottomLeftCorner, LEFT)
        self.setCorner(Qt.Corner.BottomRightCorner, RIGHT)
        self.commands = Commands(self)

        session.scene.selection_changed.connect(self._follow_selection)
        self.tree.edit_requested.connect(self._edit)
        self.tree.removal_requested.connect(self.rules.remove_output)
        for pane in self.findChildren(Pane):
            pane.figure_requested.connect(self._figures.make)
        for signal in (session.changed, session.scene.survey_changed, session.scene.layers_changed):
            signal.connect(self.update_pages)
        self.resize(self.screen().availableSize().shrunkBy(QMargins(8, 24, 8, 8)).boundedTo(QSize(1600, 940)))
        self.resizeDocks([project, methods], [256, 284], Qt.Orientation.Horizontal)
        self.resizeDocks([project, display], [2000, 1], Qt.Orientation.Vertical)
        self.resizeDocks([self.trace_dock], [170], Qt.Orientation.Vertical)
        if settings.contains("geometry"):
            self.restoreGeometry(settings.value("geometry"))
            self.restoreState(settings.value("docks"))
            self.workspace.restore_layout(settings.value("panes", [], list))
        self.update_pages()

    def _dock(self, title: str, content: QWidget, area: Qt.DockWidgetArea) -> QDockWidget:
        dock = QDockWidget(title, self)
        dock.setObjectName(title)
        dock.setTitleBarWidget(label(title.upper(), "heading"))
        dock.setFeatures(
            QDockWidget.DockWidgetFeature.DockWidgetMovable | QDockWidget.DockWidgetFeature.DockWidgetClosable
        )
        dock.setWidget(content)
        self.addDockWidget(area, dock)
        return dock

    def update_pages(self) -> None:
        session = self.session
        views = self.compare if self.commands.actions["Compare"].isChecked() else self.workspace
        self.pages.setCurrentWidget(views if session.scene.survey else self.welcome)
        names = [path.name for path in (session.project.path, *(s.path for s in session.recipe.sources)) if path]
        self.setWindowTitle(f"{names[0].replace('[*]', '[*][*]')}[*] - Seisloom" if names else "Seisloom[*]")
        self.setWindowModified(session.is_modified)

    def show_warning(self, message: Warning | str, category: type[Warning], *_: Any, **__: Any) -> None:
        """For `warnings.showwarning`, from any thread."""
        if issubclass(category, SeisloomWarning):
            self.session.errands.post(lambda: self.session.messages.post("warning", str(message)))

    def _edit(self, id: str) -> None:
        item = self.session.recipe[id]
        self.tabs.setCurrentWidget(self.methods)
        self.files.reimport(item) if isinstance(item, Source) else self.methods.edit(id)

    def _show_pick_settings(self) -> None:
        self._edit(step.id) if (step := self.picking.step) else self.choose_method(self.session.scene.picking or "")

    def _follow_selection(self) -> None:
        layer = self.session.scene.current
        if layer and layer.reference != self.property("followed"):
            self.setProperty("followed", layer.reference)
            self.tabs.setCurrentWidget(self.faults if layer.gives == "faults" else self.methods)

    def compute(self) -> None:
        """A form that is out of sight is first brought forward, so that nothing runs unseen."""
        self.methods.run() if self.tabs.currentWidget() is self.methods else self.tabs.setCurrentWidget(self.methods)

    def choose_method(self, name: str) -> None:
        self.tabs.setCurrentWidget(self.methods)
        self.methods.choose(name)
        self.methods.stop_preview()

    def toggle_picking(self, method: str) -> None:
        self.methods.stop_preview()
        self.commands.actions["Compare"].setChecked(False)
        self.update_pages()
        self.picking.stop() if self.session.scene.picking == method else self.picking.start(method)

    def flick(self) -> None:
        self.compare.swap() if self.compare.isVisible() else self.session.scene.flick()

    def run_workflow(self, workflow: Workflow) -> None:
        self.methods.stop_preview()
        self.picking.stop()
        self.runner.run_workflow(workflow)

    def switch_theme(self) -> None:
        theme.apply("light" if theme.name() == "dark" else "dark")
        QSettings().setValue("theme", theme.name())
        self.session.changed.emit()

    def close_project(self) -> None:
        self.session.new()
        QTimer.singleShot(500, self, gc.collect)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():  # another program may have been busy
            self.session.outputs.refresh(self.session.project)
        super().changeEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        self._painted.set()
        super().paintEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        for url in event.mimeData().urls():
            if url.isLocalFile():
                self.files.open(Path(url.toLocalFile()))

    def closeEvent(self, event: QCloseEvent) -> None:
        """If the user must be asked first, the answer closes the window again."""
        if not self._may_close and self.files.has_unsaved_work:
            event.ignore()
            return self.files.leave(self._close_now)
        settings = QSettings()
        settings.setValue("geometry", self.saveGeometry())
        settings.setValue("docks", self.saveState())
        settings.setValue("panes", self.workspace.save_layout())

    def _close_now(self) -> None:
        self._may_close = True
        QTimer.singleShot(0, self, self.close)

    def release(self) -> None:
        """Stop the workers, once the window is out of sight."""
        self.session.close()
        self.readout.compiling.close()
        self.workspace.cube.release()
        self._collector.close()
