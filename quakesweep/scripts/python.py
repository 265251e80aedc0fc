"""Running a Python script, with or without a function `build`."""

import ast
import base64
import builtins
import inspect
import os
import sys
import traceback
import types
from collections.abc import Iterable, Mapping
from importlib.machinery import ModuleSpec
from typing import Any, NoReturn
from unittest.mock import MagicMock

import cloudpickle

from quakesweep.engine.solver import opensees, solver_function
from quakesweep.errors import suggest
from quakesweep.scripts.scratch import END_OF_MODEL, Scratch
from quakesweep.scripts.session import Session, SolverError, overruled

# They draw the model or its results, and often need a display.
_VIEWERS = ("opsvis", "vfo", "openseespy.postprocessing", "openseespyvis")
_VIEWS = ("plot_model", "plot_defo", "plot_mode_shape", "plot_modeshape", "plot_fiber_section")
_KEYS_THAT_DECIDE = ("responses", "each_step", "design_base_shear", "code_period", "floor_nodes")
_WRITING = os.O_WRONLY | os.O_RDWR


def run_python(
    session: Session, parameters: Mapping[str, Any], optional: Mapping[str, Any]
) -> NoReturn:
    scratch, path = session.scratch, session.scratch.script
    _surround(session)
    try:
        tree = ast.parse(path.read_bytes(), str(path))
        builds = [n for n in tree.body if isinstance(n, ast.FunctionDef) and n.name == "build"]
        if builds:
            _call_build(session, tree, builds[-1], parameters, optional)
        _run_from_the_top(session, tree, parameters, optional)
    except SyntaxError as error:
        where = f"{scratch.name_of(error.filename or path)}, line {error.lineno}"
        session.fail(f"{type(error).__name__}: {error.msg}", where)
    except BaseException as error:
        frames = traceback.walk_tb(error.__traceback__)
        session.fail(_in_words(error), _innermost(scratch, reversed(list(frames))))


def _run_from_the_top(
    session: Session, tree: ast.Module, parameters: Mapping[str, Any], optional: Mapping[str, Any]
) -> NoReturn:
    scratch, variables = session.scratch, _Variables(parameters, optional)

    def facts() -> dict[str, Any]:
        unread, loose = sorted(variables.unread), optional.keys() - parameters.keys()
        doubts = [overruled(name) for name in loose if variables.get(name) != optional[name]]
        doubts += [
            f"{scratch.name_of(str(module.__file__))} keeps its own {name} for what it works "
            f"out. Set {name} in the main file, or in a function `build`."
            for module in _own_modules(scratch)
            for name, value in parameters.items()
            if isinstance(own := vars(module).get(name), str | int | float | list) and own != value
        ]
        return {"unread": unread, "doubts": doubts}

    session.facts = facts
    variables.update(__name__="__main__", __file__=str(scratch.script))
    try:
        exec(compile(tree, str(scratch.script), "exec"), variables)
    except SystemExit as error:
        # Many scripts end so. Any other exit may have left the model half built.
        line = traceback.extract_tb(error.__traceback__)[1].lineno or 0
        if error.code or line < (tree.body[-1].end_lineno or 0) or not session.has_model():
            raise
    session.finish()


def _call_build(
    session: Session,
    tree: ast.Module,
    build: ast.FunctionDef,
    parameters: Mapping[str, Any],
    optional: Mapping[str, Any],
) -> NoReturn:
    scratch = session.scratch
    module = sys.modules["users_script"] = types.ModuleType("users_script")
    module.__file__ = str(scratch.script)
    words = {node.value for node in ast.walk(build) if isinstance(node, ast.Constant)}
    words |= {node.arg for node in ast.walk(build) if isinstance(node, ast.keyword)}
    loss = ""

    def facts() -> dict[str, Any]:
        """The model may end at the mark, or at the script's own earthquake, and lose something."""
        if loss:
            session.fail(loss)
        _own_modules(scratch)
        return {"unread": []}

    session.facts = facts
    returns_keys = not words.isdisjoint(_KEYS_THAT_DECIDE)
    if parameters or optional or returns_keys:
        loss = (
            "The model ends here, before `build` is called with the study's parameters. Put this "
            'code under `if __name__ == "__main__":`.'
        )
    exec(compile(tree, str(scratch.script), "exec"), vars(module))
    loss = returns_keys * (
        "The model ends here, before `build` returns its keys. Return them at this point, or give "
        "them in the study file."
    )
    returned = module.build(**_arguments(session, module.build, parameters, optional))
    loss = ""
    session.finish(**_returned(session, returned))


class _Variables(dict[str, Any]):
    """A parameter replaces what the script assigns to its name before it first reads it."""

    def __init__(self, parameters: Mapping[str, Any], optional: Mapping[str, Any]) -> None:
        super().__init__({**parameters, **optional})
        self.unread = {name: optional.get(name, value) for name, value in parameters.items()}

    def __getitem__(self, name: str) -> Any:
        if name in self.unread:
            self[name] = self.unread.pop(name)
        return super().__getitem__(name)

    def get(self, name: str, default: Any = None) -> Any:
        return self[name] if name in self else default  # noqa: SIM401


class _Recorded:
    """Stands in for a function of the solver. On a worker it is the real one again."""

    def __init__(self, session: Session, name: str) -> None:
        self._session, self.__name__ = session, name

    def __call__(self, *arguments: Any) -> Any:
        return self._session.call(self.__name__, arguments)

    def __reduce__(self) -> tuple[Any, ...]:
        return solver_function, (self.__name__,)


class _NoViewers:
    """Imports that do nothing."""

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        is_viewer = any(f"{name}.".startswith(f"{viewer}.") for viewer in _VIEWERS)
        return ModuleSpec(name, self, is_package=True) if is_viewer else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> Any:
        return MagicMock(__name__=spec.name, __path__=[], __spec__=spec, __all__=_VIEWS)

    def exec_module(self, module: Any) -> None:
        pass


def _surround(session: Session) -> None:
    scratch, ops = session.scratch, opensees()
    for name in session.functions:
        setattr(ops, name, _Recorded(session, name))
    sys.modules["opensees"] = ops
    if scratch.mentions(rb"\.use\("):
        import matplotlib

        matplotlib.use = lambda *_, **__: None  # a backend with windows would need a display
    sys.meta_path.insert(0, _NoViewers())
    sys.path.insert(0, str(scratch.script.parent))
    sys.argv[:] = [str(scratch.script)]
    setattr(builtins, END_OF_MODEL, session.finish)
    session.where = lambda: _innermost(scratch, traceback.walk_stack(sys._getframe()))
    is_busy = False

    def follow_files(event: str, arguments: tuple[Any, ...]) -> None:
        nonlocal is_busy
        if event not in ("open", "os.listdir", "os.scandir", "os.chdir") or is_busy:
            return
        if isinstance(path := arguments[0], str | os.PathLike):
            is_busy = True
            try:
                if event == "open":
                    scratch.about_to_open(str(path), to_write=bool(arguments[2] & _WRITING))
                else:
                    scratch.about_to_list(str(path))
            finally:
                is_busy = False

    sys.addaudithook(follow_files)


def _innermost(scratch: Scratch, frames: Iterable[tuple[types.FrameType, int]]) -> str:
    for frame, line in frames:
        if name := scratch.name_of(frame.f_code.co_filename):
            return f"{name}, line {line}"
    return scratch.script.name


def _in_words(error: BaseException) -> str:
    if isinstance(error, SystemExit):
        return f"The script exits here{f' ({error.code})' * bool(error.code)}."
    return str(error) if isinstance(error, SolverError) else f"{type(error).__name__}: {error}"


def _own_modules(scratch: Scratch) -> list[types.ModuleType]:
    """It also counts their files as read, since one that was compiled before is not opened."""
    modules = (m for m in list(sys.modules.values()) if type(m) is types.ModuleType)
    own = [m for m in modules if (file := vars(m).get("__file__")) and scratch.name_of(file)]
    for module in own:
        scratch.about_to_open(str(module.__file__))
    return own


def _arguments(
    session: Session, build: Any, parameters: Mapping[str, Any], optional: Mapping[str, Any]
) -> dict[str, Any]:
    declared = inspect.signature(build).parameters
    where = f"{session.scratch.script.name}, line {inspect.unwrap(build).__code__.co_firstlineno}"
    takes_any = any(one.kind is one.VAR_KEYWORD for one in declared.values())
    for name in parameters.keys() - declared.keys():
        if not takes_any:
            cure = suggest(name, declared) if declared else "Add it there."
            session.fail(f"`build` has no parameter '{name}'. {cure}", where)
    given = {**parameters, **{k: v for k, v in optional.items() if takes_any or k in declared}}
    try:
        inspect.signature(build).bind(**given)
    except TypeError as error:
        session.fail(f"`build` is {error}. Give it in [script.parameters].", where)
    return given


def _returned(session: Session, returned: Any) -> dict[str, Any]:
    """`build` may return other things for its author's own use."""
    keys = dict(returned) if isinstance(returned, Mapping) else {}
    pickled = b""
    if function := keys.pop("each_step", None):
        for module in _own_modules(session.scratch):
            cloudpickle.register_pickle_by_value(module)
        pickled = cloudpickle.dumps(function)
    return {"keys": _as_data(keys), "each_step": base64.b64encode(pickled).decode()}


def _as_data(value: Any) -> Any:
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, Mapping):
        return {str(key): _as_data(item) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return list(map(_as_data, value))
    return value if isinstance(value, str | int | float | None) else repr(value)
