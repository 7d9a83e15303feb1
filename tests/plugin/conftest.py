from tests.plugin.fixtures import plugin_method

__all__ = ["plugin_method"]
