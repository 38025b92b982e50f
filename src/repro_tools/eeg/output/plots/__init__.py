"""The pictures of one estimate on a user's data: tiles that the page and the PNG both show."""
