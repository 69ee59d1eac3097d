"""A cached property that takes no lock.

On Python 3.11, `functools.cached_property` holds one lock for all the instances of a class, so unrelated ratings on
different threads wait for each other. Here two threads that ask one instance at once may both work the value out.
"""

from collections.abc import Callable
from typing import Any, Generic, Self, TypeVar, overload

Value = TypeVar("Value")


class cached_property(Generic[Value]):
    """Worked out when first read, and then kept in the instance's `__dict__`."""

    def __init__(self, function: Callable[[Any], Value]) -> None:
        self.function, self.__doc__ = function, function.__doc__

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    @overload
    def __get__(self, instance: None, owner: type) -> Self: ...

    @overload
    def __get__(self, instance: object, owner: type) -> Value: ...

    def __get__(self, instance: object, owner: type) -> Value | Self:
        if instance is None:
            return self
        value = instance.__dict__[self.name] = self.function(instance)
        return value
