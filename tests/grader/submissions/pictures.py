from io import BytesIO

from PIL import Image


def picture(kind="JPEG", size=(40, 20), mode="RGB", colour="red", **options):
    output = BytesIO()
    Image.new(mode, size, colour).save(output, kind, **options)
    return output.getvalue()
