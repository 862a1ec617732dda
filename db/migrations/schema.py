"""The tables as the code defines them."""

import importlib
import pkgutil

from sqlalchemy import MetaData
from sqlmodel import SQLModel

import db.tables


def metadata() -> MetaData:
    for module in pkgutil.iter_modules(db.tables.__path__):
        importlib.import_module(f"db.tables.{module.name}")
    return SQLModel.metadata
