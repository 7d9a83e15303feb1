"""Photos for the items that staff mark by hand."""

from io import BytesIO

from django.db import transaction
from PIL import Image, ImageOps

from grader.assignments.models import Item, Sitting
from grader.jobs import files
from grader.jobs.models import StoredFile
from grader.submissions.models import Photo

MOST_PHOTOS = 6  # at one item; as many again are kept after closing
LARGEST_FILE = 20 * 1024 * 1024
MOST_PIXELS = 30_000_000  # to be decoded; a JPEG is decoded at a reduced size
LONGEST_SIDE = 2000
FORMATS = ("JPEG", "PNG", "WEBP")


class PhotoError(Exception):
    """The message tells the student what to do."""


def as_jpeg(content: bytes) -> bytes:
    """Upright, of a size for a screen, and without the camera's record of where it was taken."""
    if len(content) > LARGEST_FILE:
        raise PhotoError(f"It is larger than {LARGEST_FILE // 2**20} MB.")
    try:
        with Image.open(BytesIO(content), formats=FORMATS) as image:
            image.draft("RGB", (LONGEST_SIDE, LONGEST_SIDE))
            if image.width * image.height > MOST_PIXELS:
                raise Image.DecompressionBombError
            return _encoded(image)
    except Image.DecompressionBombError:
        raise PhotoError("It has too many pixels. Save it at a smaller size.") from None
    except (OSError, ValueError, SyntaxError):  # Pillow's three ways to report a broken file
        raise PhotoError(_why_unreadable(content)) from None


@transaction.atomic
def add_photo(sitting: Sitting, item: Item, jpeg: bytes, *, counts: bool) -> Photo:
    Sitting.objects.select_for_update().values("pk").get(pk=sitting.pk)
    if sitting.photos.filter(item=item, counts=counts).count() >= MOST_PHOTOS:
        raise PhotoError(f"A part takes at most {MOST_PHOTOS} photos.")
    file = files.store(BytesIO(jpeg), "photo.jpg", "image/jpeg")
    return sitting.photos.create(item=item, file=file, counts=counts)


def is_marked(photo: Photo) -> bool:
    """A photo that a mark rests on must stay."""
    marks = photo.sitting.hand_marks.filter(item=photo.item_id)
    return marks.filter(submitted_at__gte=photo.created_at).exists()


def on_photo_deleted(instance: Photo, **_: object) -> None:
    StoredFile.objects.filter(pk=instance.file_id).delete()


def _encoded(image: Image.Image) -> bytes:
    if image.mode.startswith("I"):  # 16 bits of grey, as some scanners write
        image = image.point(lambda level: level / 256)
    picture = image.convert("RGBA")
    picture.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
    picture = ImageOps.exif_transpose(picture)
    paper = Image.new("RGB", picture.size, "white")  # a tablet's sketch has no background
    paper.paste(picture, mask=picture)
    output = BytesIO()
    paper.save(output, "JPEG", quality=82)
    return output.getvalue()


def _why_unreadable(content: bytes) -> str:
    if content.startswith(b"%PDF"):
        return "It is a PDF. Send a photo or a screenshot of each page instead."
    if content[4:8] == b"ftyp":
        return "It is a HEIC or video file. Save it as a JPEG, or send a screenshot of it."
    return "It is not a JPEG, PNG or WebP picture, or it is damaged."
