from tests.backups.fixtures import own_database

__all__ = ["own_database"]
